//! Shows that time and memory grow linearly, on 10 MB and 100 MB of JSON.
//!
//! It is a program of its own so that its counting allocator slows no peer.

mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

const RECORD: &str = r#"{"id": 1234567, "name": "a short string", "tags": ["x", "y"], "score": -12.5e3, "next": null}"#;
const PASSES: usize = 5;

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counting;

fn count(added: usize, freed: usize) {
    HELD.fetch_sub(freed, Relaxed);
    PEAK.fetch_max(HELD.fetch_add(added, Relaxed) + added, Relaxed);
}

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size(), 0);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(0, layout.size());
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size, layout.size());
        unsafe { System.realloc(block, layout, size) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Prints the best time of `work`, its peak memory, and what its result keeps for each of `elements`.
fn row<T>(name: &str, megabytes: usize, elements: usize, work: impl Fn() -> T) {
    let (mut best, mut kept) = (f64::MAX, 0);
    let before = HELD.load(Relaxed);
    PEAK.store(before, Relaxed);
    for _ in 0..PASSES {
        let start = Instant::now();
        let result = black_box(work());
        kept = HELD.load(Relaxed) - before;
        drop(result);
        best = best.min(start.elapsed().as_secs_f64());
    }
    let (peak, each) = ((PEAK.load(Relaxed) - before) as f64 / 1e6, kept as f64 / elements as f64);
    println!("| {name} | {megabytes} MB | {:.0} ms | {peak:.1} MB | {each:.1} |", best * 1e3);
}

fn main() -> anyhow::Result<()> {
    println!("| | Input | Time | Peak memory | Bytes kept for each token or node |\n|---|--:|--:|--:|--:|");
    for megabytes in [10, 100] {
        let text = format!("[{}]", vec![RECORD; megabytes * 1_000_000 / (RECORD.len() + 2)].join(",\n"));
        let elements = 1 + json::parse(&text)?.root().descendants().count();
        row("rd::validate", megabytes, elements, || json::rd::validate(&text));
        row("table::validate", megabytes, elements, || json::table::validate(&text));
        row("rd::parse", megabytes, elements, || json::rd::parse(&text));
        row("table::parse", megabytes, elements, || json::table::parse(&text));
        let broken = text.replacen(':', "", 1);
        row("parse_resilient, one error", megabytes, elements, || json::parse_resilient(&broken));
    }
    Ok(())
}
