//! The `integrule` command.

mod allocator;

#[global_allocator]
static ALLOCATOR: allocator::Recycler = allocator::Recycler;

fn main() -> std::process::ExitCode {
    integrule::internal::command_line(std::env::args_os().collect()).into()
}
