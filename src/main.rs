//! The `integrule` command.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    integrule::internal::command_line(std::env::args_os().collect()).into()
}
