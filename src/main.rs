fn main() -> std::process::ExitCode {
    lictor::run()
}
