//! Rebuilds when a built-in help topic or example changes, which `include_dir!` cannot see.

fn main() {
    println!("cargo::rerun-if-changed=help");
    println!("cargo::rerun-if-changed=examples");
}
