mod brute_force;
mod kpl;
mod lookahead;
mod rewriting;
mod trees;
