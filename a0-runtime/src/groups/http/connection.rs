//! The top layer of a connection, above any TLS. It makes the client behave as curl does in three cases: a
//! refusal ends an upload, a header may be folded, and a reset is not the end of a body.

use super::socket::{self, Sender, Socket};
use std::io::{self, ErrorKind};
use std::sync::Arc;
use ureq::Error;
use ureq::unversioned::transport::time::Duration;
use ureq::unversioned::transport::{
    Buffers, ConnectProxyConnector, ConnectionDetails, Connector, NextTimeout, RustlsConnector, Transport,
};

/// Opens connections, directly or through a proxy's tunnel.
#[derive(Debug, Default)]
pub struct Dialer {
    tls: Arc<RustlsConnector>,
}

impl Connector for Dialer {
    type Out = Connection;

    fn connect(&self, details: &ConnectionDetails<'_>, _: Option<()>) -> Result<Option<Connection>, Error> {
        let sender = Arc::new(Sender::default());
        let (tls, shared) = (Arc::clone(&self.tls), Arc::clone(&sender));
        let details = ConnectionDetails {
            // The tunnel reaches the proxy with this, and what it carries must not be taken for a response.
            run_connector: Arc::new(move |details| {
                secured(&tls, details, Socket::open(details, Arc::clone(&shared))?.boxed())
            }),
            addrs: details.addrs.clone(),
            current_time: Arc::clone(&details.current_time),
            register_shutdown: Arc::clone(&details.register_shutdown),
            ..*details
        };
        let inner = match ConnectProxyConnector::default().connect(&details, None::<()>)? {
            Some(tunnel) => secured(&self.tls, &details, tunnel.boxed())?,
            None => (details.run_connector)(&details)?,
        };
        Ok(Some(Connection { inner, sender, phase: Phase::Request }))
    }
}

/// `transport`, inside TLS if the URL asks for that.
fn secured(
    tls: &RustlsConnector,
    details: &ConnectionDetails<'_>,
    transport: Box<dyn Transport>,
) -> Result<Box<dyn Transport>, Error> {
    Ok(tls.connect(details, Some(transport))?.ok_or(Error::ConnectionFailed)?.boxed())
}

#[derive(Debug)]
pub struct Connection {
    inner: Box<dyn Transport>,
    sender: Arc<Sender>,
    phase: Phase,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Request,
    ResponseHead,
    ResponseBody,
}

impl Connection {
    /// Reads what the server has sent, and says whether that refuses or redirects the request.
    fn is_refused(&mut self, timeout: NextTimeout) -> bool {
        loop {
            if let Some(status) = self.unfold() {
                return status >= 300;
            }
            if !self.inner.await_input(timeout).unwrap_or(false) {
                return false;
            }
        }
    }

    /// Joins the folded lines in the input. Gives the final status, once its head is whole.
    fn unfold(&mut self) -> Option<u16> {
        let buffers = self.inner.buffers();
        let (unfolded, status) = unfolded(buffers.input());
        if let Some(input) = unfolded {
            buffers.input_consume(buffers.input().len());
            buffers.input_append_buf()[..input.len()].copy_from_slice(&input);
            buffers.input_appended(input.len());
        }
        status
    }
}

impl Transport for Connection {
    fn buffers(&mut self) -> &mut dyn Buffers {
        self.inner.buffers()
    }

    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), Error> {
        let end = socket::end_of(timeout);
        self.phase = Phase::Request;
        if !self.sender.is_abandoned() {
            self.inner.transmit_output(amount, timeout)?;
        }
        while self.sender.has_backlog() {
            // After a failed write nothing more can arrive, so a read does not block.
            let failure = self.sender.take_failure();
            let briefly = NextTimeout { after: Duration::from_millis(5), ..timeout };
            if self.is_refused(if failure.is_some() { timeout } else { briefly }) {
                self.sender.abandon();
            } else if let Some(error) = failure {
                return Err(error.into());
            } else {
                socket::time_until(end)?;
                self.sender.send(&[]);
            }
        }
        // This makes the client call `await_input` even if the answer is here already.
        self.buffers().input_consume(0);
        Ok(())
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, Error> {
        if self.phase == Phase::ResponseBody {
            return self.inner.await_input(timeout).map_err(|error| match error {
                // The client takes a reset for the end of a body, which is right only if our unread upload caused it.
                Error::Io(error) if is_reset(&error) && !self.sender.is_abandoned() => {
                    io::Error::new(ErrorKind::BrokenPipe, error).into()
                }
                other => other,
            });
        }
        let came_early = self.phase == Phase::Request && !self.buffers().input().is_empty();
        self.phase = Phase::ResponseHead;
        let mut has_more = came_early || self.inner.await_input(timeout)?;
        while self.unfold().is_none() {
            // The client would refuse the start of a folded line, so it must see only a whole one.
            let last_line = self.buffers().input().rsplit(|&byte| byte == b'\n').next();
            if !(has_more && matches!(last_line, Some([b' ' | b'\t', ..]))) {
                return Ok(has_more);
            }
            has_more = self.inner.await_input(timeout)?;
        }
        self.phase = Phase::ResponseBody;
        Ok(has_more)
    }

    fn is_open(&mut self) -> bool {
        self.inner.is_open()
    }

    fn is_tls(&self) -> bool {
        self.inner.is_tls()
    }
}

fn is_reset(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::ConnectionReset | ErrorKind::ConnectionAborted)
}

/// `input` with a space for each fold in its heads, if it has a fold; and the final status, if its head is whole.
fn unfolded(input: &[u8]) -> (Option<Vec<u8>>, Option<u16>) {
    let (mut heads, mut rest) = (Vec::new(), input);
    let (mut status, mut final_status) = (None, None);
    // A line that is still arriving waits for the next call.
    while let Some(end) = rest.iter().position(|&byte| byte == b'\n').filter(|_| final_status.is_none()) {
        let line;
        (line, rest) = rest.split_at(end + 1);
        match line {
            b"\r\n" | b"\n" => {
                final_status = status.take().filter(|&status| status >= 200 || status == 101);
                heads.extend(line);
            }
            [b' ' | b'\t', ..] if status.is_some() => {
                heads.truncate(heads.trim_ascii_end().len());
                heads.push(b' ');
                heads.extend(line.iter().skip_while(|byte| matches!(byte, b' ' | b'\t')));
            }
            _ => {
                let code = || str::from_utf8(line.split(u8::is_ascii_whitespace).nth(1)?).ok()?.parse().ok();
                status = status.or_else(code);
                heads.extend(line);
            }
        }
    }
    ((heads.len() + rest.len() < input.len()).then(|| [&heads, rest].concat()), final_status)
}
