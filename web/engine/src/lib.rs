//! The engine of the page, as a WebAssembly module: a request in JSON comes in, and a reply in JSON goes out.

mod problem;
mod request;
mod rules;

use std::cell::RefCell;
use std::time::Duration;

use request::Request;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn milliseconds() -> f64;
    /// The host copies the bytes before it returns.
    safe fn reply(start: *const u8, length: usize);
}

thread_local! {
    static REQUEST: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

fn clock() -> Duration {
    Duration::from_secs_f64(milliseconds() / 1000.0)
}

/// Where the host is to write a request of `length` bytes.
#[unsafe(no_mangle)]
extern "C" fn request_buffer(length: usize) -> *mut u8 {
    REQUEST.set(vec![0; length]);
    REQUEST.with_borrow_mut(Vec::as_mut_ptr)
}

/// Answers the request that was written. A panic traps here, and the page then starts a new instance.
#[unsafe(no_mangle)]
extern "C" fn respond() {
    let request: Request = serde_json::from_slice(&REQUEST.take()).expect("the page writes the requests");
    let text = request.answer().to_string();
    reply(text.as_ptr(), text.len());
}
