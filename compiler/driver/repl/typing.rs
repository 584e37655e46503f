//! Waiting for a person to type. That happens on a thread of its own, so that the program's processes
//! can run meanwhile.

use super::editor::Editor;
use crate::{Failure, output};
use std::mem::MaybeUninit;
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::task::Poll;

/// `None` at the end of the input.
type Typed = Result<Option<String>, Failure>;

pub struct Typist {
    /// Each request carries the names to complete.
    requests: Sender<Vec<String>>,
    replies: Receiver<Typed>,
    is_editing: bool,
    usual_modes: Option<libc::termios>,
}

impl Typist {
    pub fn new(mut editor: Editor) -> Result<Typist, Failure> {
        let ((requests, asked), (typed, replies)) = (mpsc::channel(), mpsc::channel());
        let serve = move || asked.iter().try_for_each(|names| typed.send(editor.read(names)).ok());
        std::thread::Builder::new().spawn(serve).map_err(|error| {
            Failure::Message(format!("cannot start a thread to read the terminal: {error}"))
        })?;
        let mut modes = MaybeUninit::uninit();
        // SAFETY: a call that succeeds fills the modes in.
        let usual_modes = unsafe {
            (libc::tcgetattr(libc::STDIN_FILENO, modes.as_mut_ptr()) == 0)
                .then(|| modes.assume_init())
        };
        Ok(Typist { requests, replies, is_editing: false, usual_modes })
    }

    /// Prompts unless it has already. Is pending only if told not to wait.
    pub fn read(&mut self, names: impl FnOnce() -> Vec<String>, wait: bool) -> Poll<Typed> {
        if !std::mem::replace(&mut self.is_editing, true) {
            _ = self.requests.send(names());
        }
        let typed = match self.replies.try_recv() {
            Err(TryRecvError::Empty) if !wait => return Poll::Pending,
            received => received.or_else(|_| self.replies.recv()).unwrap_or(Ok(None)),
        };
        self.is_editing = false;
        Poll::Ready(typed)
    }
}

/// A process may end the session while a line is being edited.
impl Drop for Typist {
    fn drop(&mut self) {
        const END_BRACKETED_PASTE: &[u8] = b"\x1b[?2004l\n";
        if let Some(modes) = self.usual_modes.filter(|_| self.is_editing) {
            // SAFETY: the modes are ones that this terminal had.
            unsafe { libc::tcsetattr(libc::STDIN_FILENO, libc::TCSANOW, &modes) };
            _ = output::to_standard_output(END_BRACKETED_PASTE);
        }
    }
}
