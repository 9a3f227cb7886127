//! Arithmetic on machine words modulo a number below 2^63.

use std::sync::{Mutex, PoisonError};

#[inline]
pub(crate) fn add(a: u64, b: u64, p: u64) -> u64 {
    let sum = a + b;
    if sum >= p { sum - p } else { sum }
}

#[inline]
pub(crate) fn sub(a: u64, b: u64, p: u64) -> u64 {
    if a >= b { a - b } else { a + p - b }
}

#[inline]
pub(crate) fn mul(a: u64, b: u64, p: u64) -> u64 {
    match a.checked_mul(b) {
        Some(product) => product % p,
        None => (u128::from(a) * u128::from(b) % u128::from(p)) as u64,
    }
}

pub(crate) fn pow(mut base: u64, mut exponent: u64, p: u64) -> u64 {
    let mut result = 1 % p;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = mul(result, base, p);
        }
        base = mul(base, base, p);
        exponent >>= 1;
    }
    result
}

/// The inverse of `a`, if it is a unit.
pub(crate) fn inv(a: u64, p: u64) -> Option<u64> {
    let (mut r, mut next_r) = (p, a);
    let (mut t, mut next_t) = (0i64, 1i64);
    while next_r != 0 {
        let q = r / next_r;
        (r, next_r) = (next_r, r - q * next_r);
        (t, next_t) = (next_t, t - q as i64 * next_t);
    }
    (r == 1).then(|| t.rem_euclid(p as i64) as u64)
}

/// Miller-Rabin with the first twelve primes as bases, which is a proof for 64-bit numbers.
pub(crate) fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || BASES.iter().any(|&b| n.is_multiple_of(b)) {
        return BASES.contains(&n);
    }
    let twos = (n - 1).trailing_zeros();
    // Below 3,215,031,751 the first four are enough.
    BASES[..if n >> 31 == 0 { 4 } else { 12 }].iter().all(|&base| {
        let start = pow(base, (n - 1) >> twos, n);
        let squares = std::iter::successors(Some(start), |&x| Some(mul(x, x, n)));
        start == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// The primes below `bound`, largest first.
pub(crate) fn primes_below(bound: u64) -> impl Iterator<Item = u64> {
    (2..bound).rev().filter(|&n| is_prime(n))
}

/// The prime at a place in the list of those below 2^31, largest first. Modular algorithms work with these.
pub(crate) fn working_prime(place: usize) -> u64 {
    static KNOWN: Mutex<Vec<u64>> = Mutex::new(Vec::new());
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    let (bound, missing) =
        (known.last().copied().unwrap_or(1 << 31), (place + 1).saturating_sub(known.len()));
    known.extend(primes_below(bound).take(missing));
    known[place]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primality_agrees_with_trial_division() {
        for n in 0..2000u64 {
            assert_eq!(is_prime(n), n >= 2 && (2..n).all(|d| n % d != 0), "{n}");
        }
        assert!(!is_prime(3_825_123_056_546_413_051));
    }

    #[test]
    fn inverses_hold_at_the_largest_modulus() {
        let p = primes_below(1 << 63).next().unwrap();
        for a in [1, 2, 3, p / 2, p - 2, p - 1] {
            assert_eq!(mul(a, inv(a, p).unwrap(), p), 1);
        }
        assert_eq!(inv(0, p), None);
    }
}
