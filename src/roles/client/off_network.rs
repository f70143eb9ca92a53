//! The clients off the network: as much of each procedure as shows how MONP messages travel
//! (9.3.1.1.1, 10.3.1.1.1, 13.3.1.1.1).

use std::collections::{BTreeMap, VecDeque};
use std::net::IpAddr;

use crate::mcvideo::media;
use crate::mcvideo::monp::{CallId, CallType, Channel, Commencement, Datagram, Message, PORT};
use crate::sip::Uri;
use crate::testbed::User;
use crate::user_interface::{Indication, OffNetwork};

struct Device {
    id: String,
    address: IpAddr,
    group: Uri,
    group_address: IpAddr,
}

#[derive(Default)]
pub struct Devices {
    by_user: BTreeMap<String, Device>,
    calls: u16,
    pub outgoing: VecDeque<Datagram>,
    pub shown: VecDeque<(String, Indication)>,
}

impl Devices {
    pub fn act(&mut self, user: &User, request: OffNetwork) {
        if let OffNetwork::Enter { address, group, group_address } = request {
            self.by_user.insert(user.name.clone(), Device { id: user.id.to_string(), address, group, group_address });
            return;
        }
        let Some(device) = self.by_user.get(&user.name) else {
            return self.shown.push_back((user.name.clone(), Indication::Failure));
        };
        self.calls = self.calls.wrapping_add(1);
        let (call, own) = (CallId(self.calls), device.id.clone());
        let (message, to) = match request {
            OffNetwork::PrivateCall { to, address } => {
                let (commencement, call_type, callee) = (Commencement::Automatic, CallType::Private, to.to_string());
                (
                    Message::PrivateCallSetupRequest {
                        call,
                        commencement,
                        call_type,
                        caller: own,
                        callee,
                        sdp: device.sdp(),
                        location: None,
                    },
                    address,
                )
            }
            OffNetwork::RemotePush { from, address } => {
                let (requester, originator) = (own.clone(), from.to_string());
                (
                    Message::PrivateRemoteVideoPushRequest {
                        call,
                        requester,
                        originator,
                        recipient: own,
                        source: None,
                    },
                    address,
                )
            }
            OffNetwork::GroupCall | OffNetwork::Enter { .. } => {
                (Message::GroupCallProbe { group: device.group.to_string() }, device.group_address)
            }
        };
        self.outgoing.extend(Datagram::carrying(&message, device.address, to));
    }

    pub fn leave(&mut self, user: &str) {
        self.by_user.remove(user);
    }

    pub fn channels(&self) -> Vec<Channel> {
        let of = |device: &Device| {
            [device.address, device.group_address].map(|address| Channel { address, interface: device.address })
        };
        self.by_user.values().flat_map(of).collect()
    }

    pub fn receive(&mut self, datagram: &Datagram) {
        let (from, to) = (datagram.source.ip(), datagram.destination.ip());
        let Some(message) = datagram.message().filter(|_| datagram.destination.port() == PORT) else { return };
        for (user, device) in
            self.by_user.iter().filter(|(_, device)| [device.address, device.group_address].contains(&to))
        {
            let (reply, to) = match message.clone() {
                Message::PrivateCallSetupRequest { call, caller, callee, .. } if callee == device.id => {
                    (Some(Message::PrivateCallAccept { call, caller, callee, sdp: device.sdp() }), from)
                }
                Message::GroupCallAnnouncement { call, call_type, group, confirm_mode, .. }
                    if group == device.group.as_str() =>
                {
                    (
                        confirm_mode.then(|| Message::GroupCallAccept {
                            call,
                            call_type,
                            group,
                            sender: device.id.clone(),
                        }),
                        device.group_address,
                    )
                }
                Message::PrivateRemoteVideoPushRequest { call, originator, .. } if originator == device.id => {
                    (Some(Message::VideoPushTryingResponse { call }), from)
                }
                _ => continue,
            };
            self.shown.push_back((user.clone(), Indication::IncomingCall));
            self.outgoing.extend(reply.and_then(|reply| Datagram::carrying(&reply, device.address, to)));
        }
    }
}

impl Device {
    fn sdp(&self) -> String {
        media::offer(self.address, 1, false).to_string()
    }
}
