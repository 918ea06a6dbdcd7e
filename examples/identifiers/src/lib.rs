//! Names for the sensors of a device, checked while the firmware compiles.
//!
//! ```
//! use fa_example_identifiers::SensorName;
//!
//! const INTAKE: SensorName = SensorName::new("engine.intake_2");
//! ```
//!
//! A name that breaks the rules does not compile:
//!
//! ```compile_fail,E0080
//! const INTAKE: fa_example_identifiers::SensorName = fa_example_identifiers::SensorName::new("sys.intake");
//! ```

#![no_std]
#![forbid(unsafe_code)]

fa::recognizer! {
    Path = r"[a-z][a-z0-9_]*(\.[a-z][a-z0-9_]*)*";
    Reserved = r"(sys|boot)(\..*)?";
    Valid = Path & ".{1,24}" - Reserved - ".*__.*";

    // What other parts of the firmware rely on is proved here.
    assert subset(Valid, "(?-u)[!-~]{1,24}");
    assert disjoint(Valid, r".*(\.\.|/).*");
}

/// A valid name of a sensor: at most 24 printable ASCII characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SensorName<'a>(&'a str);

impl<'a> SensorName<'a> {
    /// A name that is written in the source.
    ///
    /// # Panics
    ///
    /// If it is not valid. In a constant that is a compile error.
    pub const fn new(name: &'a str) -> Self {
        assert!(Valid::matches(name), "not a valid sensor name");
        Self(name)
    }

    /// A name that arrives at run time.
    ///
    /// # Errors
    ///
    /// With the place and the cause, if it is not valid.
    pub fn parse(name: &'a str) -> Result<Self, fa::Mismatch> {
        Valid::check(name).map(|()| Self(name))
    }

    /// The text.
    pub const fn as_str(self) -> &'a str {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::SensorName;

    #[test]
    fn a_name_is_the_same_at_compile_time_and_at_run_time() {
        assert_eq!(SensorName::parse("system.fan"), Ok(const { SensorName::new("system.fan") }));
    }

    #[test]
    fn a_bad_name_is_refused_where_it_goes_wrong() {
        let cases = [("sys.fan", 3), ("a__b", 2), ("fan.", 4), ("a_very_long_name_for_a_fan", 24)];
        for (name, offset) in cases {
            assert_eq!(SensorName::parse(name).map_err(|error| error.offset()), Err(offset));
        }
    }
}
