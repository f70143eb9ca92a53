use super::*;

#[test]
fn a_cancel_follows_its_invite_from_tcp_to_udp() {
    for cancels_first in [true, false] {
        let mut pair = Pair::new();
        let sent = pair.send(request(Method::Invite).with_part(Part::new("text/plain", "x".repeat(1300))), None);
        let refused = pair.ends[0].poll_transmit().unwrap().peer;
        if cancels_first {
            pair.ends[0].cancel(sent);
        }
        pair.ends[0].transport_failed(refused);
        pair.run(1.0);
        pair.ends[0].cancel(sent);
        pair.run(1.0);
        let [invite, cancel] =
            ["INVITE", "CANCEL"].map(|label| &pair.wire.iter().find(|(_, t)| t.message.label() == label).unwrap().1);
        assert_eq!((cancel.peer, cancel.message.header(H::Via)), (invite.peer, invite.message.header(H::Via)));
        assert_eq!((cancel.peer.transport, pair.statuses(0)), (Transport::Udp, vec![487]));
    }
}

#[test]
fn a_request_that_crossed_a_close_is_sent_once_more() {
    let mut pair = Pair::new();
    pair.send(request(Method::Message), Some(Transport::Tcp));
    let peer = pair.ends[0].poll_transmit().unwrap().peer;
    assert_eq!([(); 2].map(|()| pair.ends[0].connection_closed(peer)), [true, false]);
    pair.run(0.0);
    pair.answer(1, ok());
    pair.run(0.0);
    assert_eq!((pair.times_of("MESSAGE").len(), pair.ends[0].connection_closed(peer)), (1, true));
}

#[test]
fn a_client_that_connected_is_dialled_at_the_port_that_it_registered() {
    let mut pair = Pair::new();
    let register = Draft::request(Method::Register, &"sip:x".parse().unwrap()).with(H::Contact, "<sip:a@elsewhere:7>");
    pair.send(register, Some(Transport::Tcp));
    let source = Peer { transport: Transport::Tcp, address: "[::1]:40000".parse().unwrap() };
    let register = pair.ends[0].poll_transmit().unwrap().message;
    pair.ends[1].receive(source, register);
    pair.ends[1].send(OWNER, request(Method::Message), source.into());
    assert_eq!(pair.ends[1].poll_transmit().unwrap().redial, "[::1]:7".parse().ok());
}

#[test]
fn a_host_name_in_contact_or_record_route_leads_to_the_peer() {
    for name in [H::Contact, H::RecordRoute] {
        let mut pair = Pair::new();
        let named = |mut draft: Draft| {
            draft.set(name, "<sip:x@node.example:7;lr>");
            draft
        };
        let dialogs = pair.call(named(request(Method::Invite)), named(ok()));
        for side in [0, 1] {
            pair.ends[side].send_in(dialogs[side], Draft::in_dialog(Method::Info));
            assert_eq!(pair.ends[side].poll_transmit().unwrap().peer.address, pair.ends[1 - side].address());
        }
    }
}
