//! The wrapper round a simulated IUT's link and upper tester that puts one fault into what passes.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use crate::catalogue::Role;
use crate::net::{Answer, Arrival, Iut, Memory, UpperTester};
use crate::sip::endpoint::Transmit;
use crate::sip::{H, Message, Method, Peer, Time, Transport};
use crate::suite::tap::Tap;
use crate::testbed::Testbed;
use crate::user_interface::{Action, Indication, StateQuery};

/// Runs are deterministic, so a message is known by its bytes and anything else by its number.
#[derive(Clone)]
pub enum Fault {
    /// Every copy of a message is replaced, or withheld.
    Replace(Message, Option<Message>),
    /// Every datagram with this payload is replaced, or withheld.
    ReplaceDatagram(bytes::Bytes, Option<crate::mcvideo::monp::Datagram>),
    /// Something more follows the stimulus with this number.
    Add(usize, Arrival),
    /// An indication is never shown.
    Conceal(Indication),
    /// A state is reported as another from the stimulus with this number on.
    Misreport { from: usize, query: StateQuery, truth: String, lie: String },
    /// The IUT receives the second message in place of each copy of the first.
    Hide(Message, Message),
    /// The IUT starts afresh, in this role and with this test bed, before the message with this number reaches it.
    Forget(usize, Role, Arc<Testbed>),
    /// No off-network datagram reaches the IUT.
    Deaf,
    /// The IUT has this test bed. It needs no wrapper.
    Provision(Arc<Testbed>),
}

/// What passed through in a run with no fault.
#[derive(Default)]
pub struct Log {
    /// The tester's messages, and as `None` its user actions.
    pub stimuli: Vec<Option<Message>>,
    pub users: Vec<String>,
    pub indications: Vec<Indication>,
    /// With the number of stimuli before each.
    pub states: Vec<(usize, StateQuery, String)>,
}

pub struct Spoiled {
    fault: Option<Fault>,
    log: Option<Rc<RefCell<Log>>>,
    stimuli: usize,
    added: VecDeque<Arrival>,
}

impl Spoiled {
    pub fn new(fault: Fault) -> Spoiled {
        Spoiled { fault: Some(fault), log: None, stimuli: 0, added: VecDeque::new() }
    }

    pub fn recording(log: Rc<RefCell<Log>>) -> Spoiled {
        Spoiled { fault: None, log: Some(log), stimuli: 0, added: VecDeque::new() }
    }

    pub fn arrival(message: Message) -> Arrival {
        Arrival::Message(Peer { transport: Transport::Udp, address: Memory::IUT }, message)
    }

    fn note(&self, write: impl FnOnce(&mut Log)) {
        if let Some(log) = &self.log {
            write(&mut log.borrow_mut());
        }
    }

    fn on_stimulus(&mut self, message: Option<&Message>) {
        self.note(|log| log.stimuli.push(message.cloned()));
        if let Some(Fault::Add(at, arrival)) = &self.fault
            && *at == self.stimuli
        {
            self.added.push_back(arrival.clone());
        }
        self.stimuli += 1;
    }

    fn spoil(&self, arrival: Arrival) -> Option<Arrival> {
        match (arrival, &self.fault) {
            (Arrival::Message(peer, message), Some(Fault::Replace(sound, spoiled))) if is_copy(&message, sound) => {
                spoiled.clone().map(|spoiled| Arrival::Message(peer, spoiled))
            }
            (Arrival::Indication(_, shown), Some(Fault::Conceal(concealed))) if shown == *concealed => None,
            (Arrival::Datagram(datagram), Some(Fault::ReplaceDatagram(sound, spoiled)))
                if datagram.payload == *sound =>
            {
                spoiled.clone().map(Arrival::Datagram)
            }
            (arrival, _) => Some(arrival),
        }
    }
}

/// The tester asks again for a provisional response that it has not had, and the IUT may then make it anew.
fn is_copy(message: &Message, sound: &Message) -> bool {
    let is_provisional = sound.status().is_some_and(|status| !status.is_final());
    let agree_in = |header| message.header(header) == sound.header(header);
    message.bytes() == sound.bytes()
        || is_provisional && message.status() == sound.status() && [H::CallId, H::CSeq].into_iter().all(agree_in)
}

impl Tap for Spoiled {
    fn send(&mut self, iut: &mut Memory, mut transmit: Transmit) {
        if transmit.message.method() != Method::Options {
            if let Some(Fault::Forget(at, role, bed)) = &self.fault
                && *at == self.stimuli
            {
                iut.restart(*role, bed.clone());
            }
            self.on_stimulus(Some(&transmit.message));
        }
        if let Some(Fault::Hide(sound, spoiled)) = &self.fault
            && transmit.message.bytes() == sound.bytes()
        {
            transmit.message = spoiled.clone();
        }
        iut.send(transmit);
    }

    fn passes_datagrams(&self) -> bool {
        !matches!(self.fault, Some(Fault::Deaf))
    }

    fn wait(&mut self, iut: &mut Memory, deadline: Time) -> Option<Arrival> {
        loop {
            // What is added comes after all that the stimulus really caused.
            let arrival = match iut.wait(iut.now()) {
                None if !self.added.is_empty() => return self.added.pop_front(),
                ready => ready.or_else(|| iut.wait(deadline))?,
            };
            if let Arrival::Indication(_, shown) = &arrival {
                self.note(|log| log.indications.push(*shown));
            }
            if let Some(arrival) = self.spoil(arrival) {
                return Some(arrival);
            }
        }
    }

    fn act(&mut self, iut: &mut Memory, user: &str, action: Action) -> Answer {
        self.note(|log| log.users.push(user.into()));
        self.on_stimulus(None);
        iut.act(user, action)
    }

    fn state(&mut self, iut: &mut Memory, user: &str, query: &StateQuery) -> Answer<String> {
        let truth = iut.state(user, query)?;
        self.note(|log| log.states.push((self.stimuli, query.clone(), truth.clone())));
        Ok(match &self.fault {
            Some(Fault::Misreport { from, query: asked, truth: state, lie })
                if (asked, state) == (query, &truth) && self.stimuli >= *from =>
            {
                lie.clone()
            }
            _ => truth,
        })
    }
}
