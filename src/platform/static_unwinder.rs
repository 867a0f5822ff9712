//! Links the unwinder into the binary, since loading `libgcc_s` is a twentieth of a short run.
//! Only `main.rs` has this module: the library leaves that choice to its users.

#[allow(unsafe_code, reason = "the block declares nothing")]
#[link(name = "gcc_eh", kind = "static", modifiers = "+whole-archive")]
unsafe extern "C" {}
