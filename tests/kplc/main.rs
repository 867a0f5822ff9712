//! Tests through the public library and the binary. They form one program, so that they link once.

mod run;
