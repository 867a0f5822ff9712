//! Exact arithmetic on marks.

use std::fmt;
use std::iter::Sum;
use std::ops::Sub;

use serde::{Deserialize, Serialize, Serializer};

/// Points are given and shown in hundredths, but kept finer, so that scaled marks still add up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "f64")]
pub(crate) struct Points(i64);

const UNITS_IN_A_POINT: i64 = 1_000_000_000;

impl Points {
    pub const ZERO: Self = Self(0);

    pub const fn whole(points: i64) -> Self {
        Self(points * UNITS_IN_A_POINT)
    }

    pub fn times(self, factor: i64) -> Self {
        Self(self.0.saturating_mul(factor))
    }

    /// These points times `part / whole`, where `whole` is not 0.
    pub fn share(self, part: Self, whole: Self) -> Self {
        Self((i128::from(self.0) * i128::from(part.0) / i128::from(whole.0)) as i64)
    }

    pub fn percent(self, percent: i64) -> Self {
        self.share(Self(percent), Self(100))
    }

    pub fn as_f64(self) -> f64 {
        self.0 as f64 / UNITS_IN_A_POINT as f64
    }

    pub(super) fn rounded(self, decimals: u32) -> Self {
        let step = UNITS_IN_A_POINT / 10_i64.pow(decimals);
        Self((self.0 + step / 2).div_euclid(step) * step)
    }
}

impl TryFrom<f64> for Points {
    type Error = &'static str;

    fn try_from(points: f64) -> Result<Self, Self::Error> {
        let rounded = Self(UNITS_IN_A_POINT / 100).times((points * 100.0).round() as i64);
        if (0.0..=10_000.0).contains(&points) && rounded.as_f64() == points {
            Ok(rounded)
        } else {
            Err("points run from 0 to 10000, with at most two decimals")
        }
    }
}

impl Sum for Points {
    fn sum<I: Iterator<Item = Self>>(points: I) -> Self {
        Self(points.map(|points| points.0).sum())
    }
}

impl Sub for Points {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rounded(2).as_f64().fmt(f)
    }
}

impl Serialize for Points {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.rounded(6) {
            Self(units) if units % UNITS_IN_A_POINT == 0 => serializer.serialize_i64(units / UNITS_IN_A_POINT),
            points => serializer.serialize_f64(points.as_f64()),
        }
    }
}
