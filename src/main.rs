//! The `sae` command.

fn main() -> std::process::ExitCode {
    sae::main()
}
