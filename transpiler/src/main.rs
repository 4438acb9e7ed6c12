//! The `siamang` command.

fn main() -> std::process::ExitCode {
    siamang::cli::main()
}
