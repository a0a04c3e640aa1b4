//! What particular generated parsers do.

mod fixes;
mod folding;
mod growth;
mod limits;
mod messages;
mod partial;
mod views;
mod walking;

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}
