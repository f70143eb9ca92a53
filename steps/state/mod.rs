//! A client's state is inspected through its upper tester.

mod indications;
mod machines;
