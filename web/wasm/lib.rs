//! kplc for the web page: a request in JSON goes in, and an answer in JSON comes out.
//! `web/src/protocol.ts` has the types of both, and `web/src/worker.ts` makes the calls.

mod document;
mod editing;
mod grammar;
mod phases;
mod request;
mod running;
mod watching;

use std::cell::RefCell;

thread_local! {
    /// Holds a request, and then its answer.
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes room for a request, and gives the address to write it to.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    BUFFER.set(vec![0; length]);
    buffer()
}

/// Replaces the request with its answer, and gives the length of that.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    let answer = request::answer(&BUFFER.take());
    BUFFER.set(serde_json::to_vec(&answer).expect("a JSON value can be written"));
    BUFFER.with_borrow(Vec::len)
}

/// The address of the answer.
#[unsafe(no_mangle)]
pub extern "C" fn buffer() -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| buffer.as_mut_ptr())
}
