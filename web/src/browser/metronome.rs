//! A timer that keeps its pace in a hidden tab. The browser slows a page's own timers there, but not a worker's.

use gloo_events::EventListener;
use gloo_timers::callback::Interval;
use js_sys::Array;
use wasm_bindgen::JsValue;
use web_sys::{Blob, Url, Worker};

pub(crate) struct Metronome {
    worker: Option<(Worker, String, EventListener)>,
    /// For a host whose policy forbids workers.
    _timer: Interval,
}

impl Metronome {
    pub(crate) fn start(period_ms: u32, beat: impl Fn() + Clone + 'static) -> Self {
        let start = |beat: Box<dyn Fn()>| -> Result<_, JsValue> {
            // Each beat waits for the page's answer, so that none pile up behind a busy page.
            let source =
                format!("onmessage = () => setTimeout(() => postMessage(0), {period_ms}); onmessage();");
            let url =
                Url::create_object_url_with_blob(&Blob::new_with_str_sequence(&Array::of1(&source.into()))?)?;
            let worker = Worker::new(&url)?;
            let answered = worker.clone();
            let listener = EventListener::new(&worker, "message", move |_| {
                let _ = answered.post_message(&JsValue::NULL);
                beat();
            });
            Ok((worker, url, listener))
        };
        Self { worker: start(Box::new(beat.clone())).ok(), _timer: Interval::new(4 * period_ms, beat) }
    }
}

impl Drop for Metronome {
    fn drop(&mut self) {
        if let Some((worker, url, _)) = &self.worker {
            worker.terminate();
            let _ = Url::revoke_object_url(url);
        }
    }
}
