//! The stage between automata and code: choosing a back end and laying out tables, as plain data.
