//! The library is embedded, and Cargo would not otherwise notice a module being added to it.

fn main() {
    println!("cargo::rerun-if-changed=library");
}
