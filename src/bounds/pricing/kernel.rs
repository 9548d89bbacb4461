//! The inner loops, in a portable form and in AVX2. They work on whole numbers, so both forms give
//! the very same results.
//!
//! The only `unsafe` of the pricing is here: calling the AVX2 forms once the processor is known to
//! have them, and their loads and stores, each of which goes through a reference to a whole block.
#![allow(unsafe_code)]

/// A price, or a sum of prices.
pub(super) type Cost = i32;

/// The cost of what cannot be done.
pub(super) const NO_WAY: Cost = 1 << 30;
/// All prices together stay below this, so that [`NO_WAY`] and two such sums still fit in a cost.
pub(super) const ALL_PRICES: Cost = 1 << 28;
/// The loops take rows whose length is a multiple of this.
pub(super) const LANES: usize = 8;
/// The cells that [`Kernel::least_of`] takes at once.
pub(super) const SPAN: usize = 4 * LANES;

/// One way into a row. At place `t` it costs `costs[before + t] + sums[end + t] − sums[begin + t]`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Offer {
    pub before: usize,
    pub begin: usize,
    pub end: usize,
}

/// What is done with a row, besides taking the least offer at each place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pass {
    /// What the row holds already is one more offer.
    pub keeps: bool,
    /// Each place also gets the least of all places before it.
    pub runs: bool,
}

/// A form of the loops that this processor can run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Kernel {
    /// Set only by [`Kernel::fastest`], and only where the processor has AVX2.
    avx2: bool,
}

impl Kernel {
    pub const PORTABLE: Self = Self { avx2: false };

    pub fn fastest() -> Self {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            return Self { avx2: true };
        }
        Self::PORTABLE
    }

    /// Gives each place of `row` its least offer, and at most [`NO_WAY`].
    pub fn least(self, row: &mut [Cost], from: [&[Cost]; 2], offers: &[Offer], pass: Pass) {
        debug_assert!(row.len().is_multiple_of(LANES));
        match self.avx2 {
            // SAFETY: the flag is set only once AVX2 has been detected.
            #[cfg(target_arch = "x86_64")]
            true => unsafe { avx2::least(row, from, offers, pass) },
            _ => portable::least(row, from, offers, pass),
        }
    }

    /// Lowers each place of a row of any length to one offer, whose three parts begin at its place 0,
    /// and which costs a toll besides.
    pub fn lower(self, row: &mut [Cost], parts: [&[Cost]; 3], toll: Cost) {
        match self.avx2 {
            // SAFETY: the flag is set only once AVX2 has been detected.
            #[cfg(target_arch = "x86_64")]
            true => unsafe { avx2::lower(row, parts, toll) },
            _ => portable::lower(row, parts, toll),
        }
    }

    /// The least of the spans of `costs` that begin at these places.
    pub fn least_of(self, costs: &[Cost], places: &[usize]) -> [Cost; SPAN] {
        match self.avx2 {
            // SAFETY: the flag is set only once AVX2 has been detected.
            #[cfg(target_arch = "x86_64")]
            true => unsafe { avx2::least_of(costs, places) },
            _ => portable::least_of(costs, places),
        }
    }

    /// The first place at which the sum of the two rows is least, with that sum.
    pub fn cheapest(self, rows: [&[Cost]; 2]) -> Option<(usize, Cost)> {
        match self.avx2 {
            // SAFETY: the flag is set only once AVX2 has been detected.
            #[cfg(target_arch = "x86_64")]
            true => unsafe { avx2::cheapest(rows) },
            _ => portable::cheapest(rows),
        }
    }

    /// Gives each place of `sums` the sum of the prices up to and including its own.
    pub fn add_up(self, sums: &mut [Cost], prices: &[Cost]) {
        debug_assert!(prices.len().is_multiple_of(LANES));
        match self.avx2 {
            // SAFETY: the flag is set only once AVX2 has been detected.
            #[cfg(target_arch = "x86_64")]
            true => unsafe { avx2::add_up(sums, prices) },
            _ => portable::add_up(sums, prices),
        }
    }
}

/// Simple passes, which a compiler can turn into the vector instructions that every target has.
mod portable {
    use super::{Cost, LANES, NO_WAY, Offer, Pass, SPAN};

    pub fn least(row: &mut [Cost], [costs, sums]: [&[Cost]; 2], offers: &[Offer], pass: Pass) {
        if !pass.keeps {
            row.fill(NO_WAY);
        }
        for offer in offers {
            lower(row, [&costs[offer.before..], &sums[offer.begin..], &sums[offer.end..]], 0);
        }
        if pass.runs {
            let mut least = NO_WAY;
            for cost in row {
                least = least.min(*cost);
                *cost = least;
            }
        }
    }

    #[inline(always)]
    pub fn lower(row: &mut [Cost], [before, begin, end]: [&[Cost]; 3], toll: Cost) {
        let places = row.iter_mut().zip(before).zip(end.iter().zip(begin));
        for ((least, &before), (&end, &begin)) in places {
            *least = before.wrapping_add(end.wrapping_sub(begin)).wrapping_add(toll).min(*least);
        }
    }

    #[inline(always)]
    pub fn least_of(costs: &[Cost], places: &[usize]) -> [Cost; SPAN] {
        let mut least = [NO_WAY; SPAN];
        for &place in places {
            least.iter_mut().zip(&costs[place..place + SPAN]).for_each(|(a, &b)| *a = b.min(*a));
        }
        least
    }

    #[inline(always)]
    pub fn cheapest([a, b]: [&[Cost]; 2]) -> Option<(usize, Cost)> {
        const BLOCK: usize = 16 * LANES;
        let sums = |from: usize| a[from..].iter().zip(&b[from..]).map(|(a, b)| a.wrapping_add(*b));
        let (mut least, mut from) = (Cost::MAX, 0);
        for (number, (a, b)) in a.chunks(BLOCK).zip(b.chunks(BLOCK)).enumerate() {
            let own = a.iter().zip(b).fold(Cost::MAX, |own, (a, b)| own.min(a.wrapping_add(*b)));
            if own < least {
                (least, from) = (own, number * BLOCK);
            }
        }
        Some((from + sums(from).position(|sum| sum == least)?, least))
    }

    pub fn add_up(sums: &mut [Cost], prices: &[Cost]) {
        let mut total = 0;
        for (sum, price) in sums.iter_mut().zip(prices) {
            total += price;
            *sum = total;
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use super::{Cost, LANES, NO_WAY, Offer, Pass};

    type Block = [Cost; LANES];

    #[target_feature(enable = "avx2")]
    fn load(block: &Block) -> __m256i {
        // SAFETY: a block is 32 readable bytes, and this load needs no alignment.
        unsafe { _mm256_loadu_si256(block.as_ptr().cast()) }
    }

    #[target_feature(enable = "avx2")]
    fn store(block: &mut Block, value: __m256i) {
        // SAFETY: a block is 32 writable bytes, and this store needs no alignment.
        unsafe { _mm256_storeu_si256(block.as_mut_ptr().cast(), value) }
    }

    #[target_feature(enable = "avx2")]
    fn last_lane(value: __m256i) -> __m256i {
        _mm256_permutevar8x32_epi32(value, _mm256_set1_epi32(7))
    }

    /// Takes up to four offers in each pass over the row, which is as many as the registers hold.
    #[target_feature(enable = "avx2")]
    pub fn least(row: &mut [Cost], from: [&[Cost]; 2], mut offers: &[Offer], mut pass: Pass) {
        while let [a, b, c, d, rest @ ..] = offers
            && !rest.is_empty()
        {
            fused(row, from, [a, b, c, d], Pass { runs: false, ..pass });
            (offers, pass.keeps) = (rest, true);
        }
        match offers {
            [] => fused(row, from, [], pass),
            [a] => fused(row, from, [a], pass),
            [a, b] => fused(row, from, [a, b], pass),
            [a, b, c] => fused(row, from, [a, b, c], pass),
            [a, b, c, d, ..] => fused(row, from, [a, b, c, d], pass),
        }
    }

    #[target_feature(enable = "avx2")]
    fn fused<const N: usize>(
        row: &mut [Cost],
        [costs, sums]: [&[Cost]; 2],
        offers: [&Offer; N],
        pass: Pass,
    ) {
        let row = row.as_chunks_mut::<LANES>().0;
        let mut parts: [[&[Block]; 3]; N] = [[&[]; 3]; N];
        for (part, offer) in parts.iter_mut().zip(offers) {
            part[0] = &costs[offer.before..].as_chunks().0[..row.len()];
            part[1] = &sums[offer.begin..].as_chunks().0[..row.len()];
            part[2] = &sums[offer.end..].as_chunks().0[..row.len()];
        }
        let no_way = _mm256_set1_epi32(NO_WAY);
        let across = _mm256_setr_epi32(0, 1, 2, 3, 3, 3, 3, 3);
        let mut so_far = no_way;
        for at in 0..row.len() {
            let mut least = if pass.keeps { load(&row[at]) } else { no_way };
            for [before, begin, end] in parts {
                let held = _mm256_sub_epi32(load(&end[at]), load(&begin[at]));
                least = _mm256_min_epi32(least, _mm256_add_epi32(load(&before[at]), held));
            }
            if pass.runs {
                // Each lane takes in the lane before it, the two before those, and the lower half.
                least = _mm256_min_epi32(least, _mm256_shuffle_epi32::<0b10_01_00_00>(least));
                least = _mm256_min_epi32(least, _mm256_shuffle_epi32::<0b01_00_01_00>(least));
                least = _mm256_min_epi32(least, _mm256_permutevar8x32_epi32(least, across));
                // The next block waits for one instruction only.
                let of_block = last_lane(least);
                least = _mm256_min_epi32(least, so_far);
                so_far = _mm256_min_epi32(so_far, of_block);
            }
            store(&mut row[at], least);
        }
    }

    #[target_feature(enable = "avx2")]
    pub fn lower(row: &mut [Cost], parts: [&[Cost]; 3], toll: Cost) {
        super::portable::lower(row, parts, toll);
    }

    #[target_feature(enable = "avx2")]
    pub fn least_of(costs: &[Cost], places: &[usize]) -> [Cost; super::SPAN] {
        super::portable::least_of(costs, places)
    }

    #[target_feature(enable = "avx2")]
    pub fn cheapest(rows: [&[Cost]; 2]) -> Option<(usize, Cost)> {
        super::portable::cheapest(rows)
    }

    #[target_feature(enable = "avx2")]
    pub fn add_up(sums: &mut [Cost], prices: &[Cost]) {
        let mut so_far = _mm256_setzero_si256();
        for (sums, prices) in sums.as_chunks_mut().0.iter_mut().zip(prices.as_chunks().0) {
            let mut sum = load(prices);
            sum = _mm256_add_epi32(sum, _mm256_slli_si256::<4>(sum));
            sum = _mm256_add_epi32(sum, _mm256_slli_si256::<8>(sum));
            let halves = _mm256_shuffle_epi32::<0xff>(sum);
            sum = _mm256_add_epi32(sum, _mm256_permute2x128_si256::<0x08>(halves, halves));
            store(sums, _mm256_add_epi32(sum, so_far));
            so_far = _mm256_add_epi32(so_far, last_lane(sum));
        }
    }
}
