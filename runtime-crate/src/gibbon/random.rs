//! The unseeded sequence of glibc's `rand`, on which programs' recorded answers depend.

const LONG_LAG: usize = 31;
const SHORT_LAG: usize = 3;
const DISCARDED: usize = 310;

/// An additive lagged Fibonacci generator.
pub struct Random {
    /// The latest terms, as a ring.
    terms: [u32; LONG_LAG],
    oldest: usize,
}

impl Default for Random {
    fn default() -> Random {
        let mut terms = [1; LONG_LAG];
        for i in 1..LONG_LAG {
            terms[i] = (16807 * u64::from(terms[i - 1]) % 2_147_483_647) as u32;
        }
        // The next three terms repeat the first three, which the ring already holds in their place.
        let mut random = Random {
            terms,
            oldest: SHORT_LAG,
        };
        for _ in 0..DISCARDED {
            random.draw();
        }
        random
    }
}

impl Random {
    pub fn draw(&mut self) -> i64 {
        let recent = self.terms[(self.oldest + LONG_LAG - SHORT_LAG) % LONG_LAG];
        let term = self.terms[self.oldest].wrapping_add(recent);
        self.terms[self.oldest] = term;
        self.oldest = (self.oldest + 1) % LONG_LAG;
        i64::from(term >> 1)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn starts_as_glibc_does() {
        let mut random = super::Random::default();
        assert_eq!(
            [(); 3].map(|()| random.draw()),
            [1804289383, 846930886, 1681692777]
        );
    }
}
