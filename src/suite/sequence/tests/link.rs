//! A link to the simulator, on virtual time, that delays, loses and changes messages as real cores and links do.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::net::{Arrival, Iut, Memory};
use crate::sip::endpoint::Transmit;
use crate::sip::{Draft, H, Message, Peer, Status, Time, Transport};
use crate::stage::Direction;
use crate::suite::tap::Tap;

/// A message on its way.
pub struct Passing {
    pub direction: Direction,
    /// `None` once it is lost.
    pub message: Option<Message>,
    pub delay: Duration,
    /// What else the tester gets, each after its own delay.
    pub extra: Vec<(Duration, Message)>,
}

impl Passing {
    /// The message, if it goes this way.
    pub fn going(&self, direction: Direction) -> Option<Message> {
        self.message.clone().filter(|_| self.direction == direction)
    }

    pub fn edit(&mut self, edit: impl FnOnce(&mut Draft)) {
        let Some(mut draft) = self.message.as_ref().map(Draft::of) else { return };
        edit(&mut draft);
        self.message = Some(draft.build());
    }

    /// Answers the tester's request in the IUT's place.
    pub fn answer(&mut self, status: u16, headers: &[(H, &str)]) {
        let request = self.message.take().expect("there is a request to answer");
        self.extra.push((Duration::ZERO, response_to(&request, status, headers)));
    }
}

pub fn response_to(request: &Message, status: u16, headers: &[(H, &str)]) -> Message {
    let tag = if request.is_initial() { ";tag=link" } else { "" };
    let mut response = Draft::response(Status(status))
        .with_copied(request, &[H::Via, H::From, H::CallId, H::CSeq])
        .with(H::To, format!("{}{tag}", request.header(H::To).unwrap()));
    headers.iter().for_each(|(name, value)| response.add(*name, *value));
    response.build()
}

enum Parcel {
    ToIut(Transmit),
    ToTester(Arrival),
}

pub struct Link {
    change: Box<dyn FnMut(&mut Passing)>,
    /// How late each indication is. The upper tester then cannot say whether it has sent them all.
    indication_lag: Duration,
    queue: BTreeMap<(Time, usize), Parcel>,
    count: usize,
}

const IUT: Peer = Peer { transport: Transport::Udp, address: Memory::IUT };

impl Link {
    pub fn new(change: impl FnMut(&mut Passing) + 'static) -> Link {
        Link { change: Box::new(change), indication_lag: Duration::ZERO, queue: BTreeMap::new(), count: 0 }
    }

    pub fn with_indication_lag(self, indication_lag: Duration) -> Link {
        Link { indication_lag, ..self }
    }

    fn post(&mut self, at: Time, parcel: Parcel) {
        self.count += 1;
        self.queue.insert((at, self.count), parcel);
    }

    fn carry(&mut self, direction: Direction, at: Time, message: Message) {
        let mut passing = Passing { direction, message: Some(message), delay: Duration::ZERO, extra: Vec::new() };
        (self.change)(&mut passing);
        if let Some(message) = passing.message {
            let parcel = match direction {
                Direction::ToIut => Parcel::ToIut(Transmit { peer: IUT, message, redial: None }),
                Direction::FromIut => Parcel::ToTester(Arrival::Message(IUT, message)),
            };
            self.post(at + passing.delay, parcel);
        }
        for (delay, message) in passing.extra {
            self.post(at + delay, Parcel::ToTester(Arrival::Message(IUT, message)));
        }
    }
}

impl Tap for Link {
    fn send(&mut self, iut: &mut Memory, transmit: Transmit) {
        self.carry(Direction::ToIut, iut.now(), transmit.message);
    }

    fn wait(&mut self, iut: &mut Memory, deadline: Time) -> Option<Arrival> {
        loop {
            match self.queue.first_entry().filter(|first| first.key().0 <= iut.now()).map(|first| first.remove()) {
                Some(Parcel::ToTester(arrival)) => return Some(arrival),
                Some(Parcel::ToIut(transmit)) => {
                    iut.send(transmit);
                    continue;
                }
                None => {}
            }
            let next = self.queue.keys().next().map_or(deadline, |(at, _)| deadline.min(*at));
            match iut.wait(next) {
                Some(Arrival::Message(_, message)) => self.carry(Direction::FromIut, iut.now(), message),
                Some(shown @ Arrival::Indication(..)) => {
                    self.post(iut.now() + self.indication_lag, Parcel::ToTester(shown))
                }
                Some(other) => return Some(other),
                None if iut.now() >= deadline => return None,
                None => {}
            }
        }
    }

    fn is_up_to_date(&mut self) -> bool {
        self.indication_lag.is_zero()
    }
}
