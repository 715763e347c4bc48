//! Directed rounding of the basic operations, without touching the rounding mode.
//!
//! Each function rounds to nearest, finds the sign of the error exactly, and steps to the next
//! double if the result fell on the wrong side. The bounds are therefore the tightest ones.

/// 2^`exponent`, for an exponent in the normal range.
pub(crate) const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// A product this large is a multiple of 2⁻¹⁰⁷⁴, so its residual cannot underflow to zero.
const SAFE_PRODUCT: f64 = power_of_two(-968);

/// The double above `x` if `is_too_low`, else `x`. A value that is too low is never -0 or +∞.
#[inline]
fn raise_if(is_too_low: bool, x: f64) -> f64 {
    let bits = x.to_bits() as i64;
    let step = (bits >> 63) | 1;
    f64::from_bits(bits.wrapping_add(step * i64::from(is_too_low)) as u64)
}

/// The least double not below `a + b`.
#[inline]
pub(crate) fn add_up(a: f64, b: f64) -> f64 {
    // Taking the larger operand from the sum is exact (Dekker), so one test finds any shortfall.
    // Rounding is monotonic, so the other cannot report a false one. Both hold on overflow.
    let sum = a + b;
    raise_if((sum - a < b) | (sum - b < a), sum)
}

/// The greatest double not above `a + b`.
#[inline]
pub(crate) fn add_down(a: f64, b: f64) -> f64 {
    -add_up(-a, -b)
}

/// The least double not below `a * b`, where 0 × ∞ is 0.
#[inline]
pub(crate) fn mul_up(a: f64, b: f64) -> f64 {
    let product = a * b;
    if product.abs() >= SAFE_PRODUCT {
        // On overflow the residual is an infinity of the right sign. With an infinite operand it
        // is NaN, and the product stands.
        raise_if(a.mul_add(b, -product) > 0.0, product)
    } else if a == 0.0 || b == 0.0 {
        0.0
    } else {
        tiny_mul_up(a, b)
    }
}

/// Both operands are below 2¹⁰⁷ here, so scaling is exact, and lifts the residual into range.
#[cold]
fn tiny_mul_up(a: f64, b: f64) -> f64 {
    const SCALE: f64 = power_of_two(600);
    let product = a * b;
    raise_if((a * SCALE).mul_add(b * SCALE, -product * SCALE * SCALE) > 0.0, product)
}

/// The greatest double not above `a * b`, where 0 × ∞ is 0.
#[inline]
pub(crate) fn mul_down(a: f64, b: f64) -> f64 {
    -mul_up(-a, b)
}

/// The least double not below `a / b`, for `b` ≥ 0. The caller avoids 0 / 0 and ∞ / ∞.
#[inline]
pub(crate) fn div_up(a: f64, b: f64) -> f64 {
    // A zero divisor stands for the limit from above, whatever its sign bit.
    let quotient = a / b.abs();
    let scale = if a.abs() >= SAFE_PRODUCT { 1.0 } else { power_of_two(200) };
    raise_if((-quotient * scale).mul_add(b, a * scale) > 0.0, quotient)
}

/// The greatest double not above `a / b`, for `b` ≥ 0. The caller avoids 0 / 0 and ∞ / ∞.
#[inline]
pub(crate) fn div_down(a: f64, b: f64) -> f64 {
    -div_up(-a, b)
}

/// A number with the sign of `a - root²`.
#[inline]
fn sqrt_residual(a: f64, root: f64) -> f64 {
    let scale = if a >= SAFE_PRODUCT { 1.0 } else { power_of_two(100) };
    (-root * scale).mul_add(root * scale, a * scale * scale)
}

/// The least double not below √`a`, for `a` ≥ 0.
#[inline]
pub(crate) fn sqrt_up(a: f64) -> f64 {
    let root = a.sqrt();
    raise_if(sqrt_residual(a, root) > 0.0, root)
}

/// The greatest double not above √`a`, for `a` ≥ 0.
#[inline]
pub(crate) fn sqrt_down(a: f64) -> f64 {
    let root = a.sqrt();
    -raise_if(sqrt_residual(a, root) < 0.0, -root)
}

/// The lesser of two numbers that are not NaN, in one instruction.
#[inline]
pub(crate) const fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The greater of two numbers that are not NaN, in one instruction.
#[inline]
pub(crate) const fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
