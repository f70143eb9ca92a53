//! A simulated role on real sockets.

use std::io;
use std::net::SocketAddr;
use std::sync::{Arc, mpsc};
use std::thread::JoinHandle;

use super::off_network::OffNetworkSockets;
use super::sockets::Waker;
use super::{Answer, Arrival, Sockets, Unable, UpperTester};
use crate::catalogue::Role;
use crate::roles::{Host, Routes};
use crate::sip::Timers;
use crate::sip::endpoint::Config;
use crate::testbed::Testbed;
use crate::user_interface::{Action, StateQuery};

/// Drives a host until `attend` returns `false`. It is called after everything that happens.
pub fn serve(host: &mut Host, sockets: &mut Sockets, mut attend: impl FnMut(&mut Host) -> bool) {
    let mut off_network = OffNetworkSockets::new(sockets.waker());
    while attend(host) {
        let mut on_off_network = off_network.tune(&host.off_network.channels());
        while let Some(datagram) = host.off_network.outgoing.pop_front() {
            on_off_network = on_off_network.and(OffNetworkSockets::send(&datagram));
        }
        on_off_network.unwrap_or_else(|error| tracing::warn!("off the network: {error}"));
        sockets.send_all(std::iter::from_fn(|| host.poll_transmit()));
        let arrival = sockets.wait(host.deadline());
        host.advance(sockets.now());
        match arrival {
            Some(Arrival::Message(peer, message)) => {
                // The answers to a whole batch then leave together.
                let batch = [(peer, message)].into_iter().chain(std::iter::from_fn(|| sockets.backlog()));
                batch.for_each(|(peer, message)| host.receive(peer, message));
            }
            Some(Arrival::Datagram(datagram)) => host.off_network.receive(&datagram),
            Some(Arrival::Closed(peer)) => host.connection_closed(peer),
            Some(Arrival::Failure(peer, cause)) => {
                super::log_failure(peer.address, &cause.to_string());
                host.transport_failed(peer);
            }
            Some(Arrival::Indication(..) | Arrival::Wake) | None => {}
        }
    }
}

type Job = Box<dyn FnOnce(&mut Host) + Send>;

/// A simulated IUT in a thread of its own, which ends when this is dropped.
pub struct Served {
    pub address: SocketAddr,
    jobs: Option<mpsc::Sender<Job>>,
    waker: Waker,
    thread: Option<JoinHandle<()>>,
}

impl Served {
    /// `tester` hears what the clients show.
    pub fn start(role: Role, bed: Arc<Testbed>, routes: Routes, tester: &Sockets) -> io::Result<Served> {
        let mut sockets = Sockets::bind(SocketAddr::new(tester.address().ip(), 0))?;
        let (address, waker, tester) = (sockets.address(), sockets.waker(), tester.waker());
        let (jobs, queue) = mpsc::channel::<Job>();
        let thread = std::thread::Builder::new().spawn(move || {
            let config = Config { address, timers: Timers::default(), seed: 2, is_tester: false };
            serve(&mut Host::new(role, bed, config, routes), &mut sockets, |host| {
                let end = std::iter::repeat_with(|| queue.try_recv().map(|job| job(host))).find_map(Result::err);
                while let Some((user, indication)) = host.poll_indication() {
                    tester.wake(Arrival::Indication(user, indication));
                }
                end == Some(mpsc::TryRecvError::Empty)
            });
        })?;
        Ok(Served { address, jobs: Some(jobs), waker, thread: Some(thread) })
    }

    fn ask<T: Send + 'static>(&self, job: impl FnOnce(&mut Host) -> T + Send + 'static) -> Option<T> {
        let (reply, result) = mpsc::channel();
        self.jobs.as_ref()?.send(Box::new(move |host| _ = reply.send(job(host)))).ok()?;
        self.waker.wake(Arrival::Wake);
        result.recv().ok()
    }
}

impl UpperTester for Served {
    fn act(&mut self, user: &str, action: Action) -> Answer {
        let name = user.to_owned();
        self.ask(move |host| host.act(&name, action))
            .filter(|&done| done)
            .map(drop)
            .ok_or_else(|| Unable::Broken(format!("there is no client for {user}")))
    }

    fn state(&mut self, user: &str, query: &StateQuery) -> Answer<String> {
        let (name, query) = (user.to_owned(), query.clone());
        self.ask(move |host| host.state(&name, &query))
            .flatten()
            .ok_or_else(|| Unable::Broken(format!("there is no client for {user}")))
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        self.jobs = None;
        self.waker.wake(Arrival::Wake);
        self.thread.take().map(JoinHandle::join);
    }
}
