//! The figures of Araya, Neveu and Trombettoni (2008). Table 2's count of useless subexpressions
//! is from the French version of the paper.

/// Where a system comes from.
#[derive(Clone, Copy)]
pub enum Source {
    /// A family of `cargo xtask generate`, and its size.
    Generated(&'static str, usize),
    /// A file of the corpus.
    Public(&'static str),
}
use Source::{Generated, Public};

/// A name that ends in a star is not brought to canonical form first.
#[rustfmt::skip]
pub const SYSTEMS: &[(&str, Source)] = &[
    ("6-body", Generated("six-body", 6)),
    ("Bellido", Generated("bellido", 9)),
    ("Brown-7", Generated("brown", 7)),
    ("Brown-7*", Generated("brown-star", 7)),
    ("Brown-30", Generated("brown", 30)),
    ("BroydenBanded-20", Generated("broyden-banded", 20)),
    ("BroydenBanded-100", Generated("broyden-banded", 100)),
    ("Caprasse", Generated("caprasse", 4)),
    ("Design", Generated("design", 9)),
    ("DiscreteIntegral-6", Generated("discrete-integral", 6)),
    ("DiscreteIntegral-20", Generated("discrete-integral", 20)),
    ("Eco9", Generated("eco", 9)),
    ("EqCombustion", Generated("eq-combustion", 5)),
    ("ExtendedWood-4", Generated("wood", 4)),
    ("Geneig", Generated("geneig", 6)),
    ("Hayes", Public("hayes1.bch")),
    ("I5", Generated("i5", 10)),
    ("Katsura-19", Generated("katsura", 19)),
    ("Katsura-20", Generated("katsura", 20)),
    ("Kin1", Generated("kin1", 6)),
    ("Pramanik", Public("Pramanik.bch")),
    ("Prolog", Public("Prolog.bch")),
    ("Rose", Generated("rose", 3)),
    ("Trigexp1-30", Generated("trigexp1", 30)),
    ("Trigexp1-50", Generated("trigexp1", 50)),
    ("Trigexp2-11", Generated("trigexp2", 11)),
    ("Trigexp2-19", Generated("trigexp2", 19)),
    ("Trigonometric-5", Generated("trigonometric", 5)),
    ("Trigonometric-5*", Generated("trigonometric", 5)),
    ("Trigonometric-10", Generated("trigonometric", 10)),
    ("Trigonometric-10*", Generated("trigonometric", 10)),
    ("Yamamura-8", Generated("yamamura", 8)),
    ("Yamamura-8*", Generated("yamamura-star", 8)),
    ("Yamamura-12", Generated("yamamura", 12)),
    ("Yamamura-12*", Generated("yamamura-star", 12)),
    ("Yamamura-16", Generated("yamamura", 16)),
];

/// A family, three sizes, and the seconds that I-CSE took on each.
pub const TABLE_1: [(&str, [usize; 3], [f64; 3]); 3] = [
    ("trigexp1", [10, 20, 40], [0.19, 0.28, 0.63]),
    ("katsura", [5, 10, 20], [0.08, 0.19, 0.91]),
    ("brown", [10, 20, 40], [0.05, 0.20, 1.26]),
];

/// For each of [`SYSTEMS`]: the useful and the useless subexpressions of I-CSE-B, the useful ones of
/// I-CSE-NC and of I-CSE, and the redundant equations.
#[rustfmt::skip]
pub const TABLE_2: [[usize; 5]; SYSTEMS.len()] = [
    [2, 0, 3, 3, 0], [0, 1, 1, 1, 0], [3, 1, 7, 21, 24], [3, 1, 1, 1, 0], [26, 1, 53, 435, 783],
    [22, 1, 37, 97, 73], [102, 1, 119, 479, 473], [6, 2, 7, 11, 2], [3, 7, 3, 3, 0],
    [4, 14, 6, 18, 9], [18, 56, 34, 207, 171], [0, 0, 3, 7, 1], [7, 2, 8, 11, 1], [2, 2, 2, 2, 0],
    [11, 0, 14, 14, 0], [9, 4, 8, 8, 0], [3, 12, 4, 10, 5], [81, 0, 81, 81, 0], [90, 0, 90, 90, 0],
    [13, 0, 13, 19, 3], [0, 0, 15, 15, 0], [0, 10, 7, 7, 0], [5, 5, 5, 5, 0], [29, 0, 29, 29, 0],
    [49, 0, 49, 49, 0], [15, 5, 15, 15, 0], [27, 9, 27, 27, 0], [7, 0, 9, 20, 14], [7, 0, 6, 6, 0],
    [15, 2, 15, 26, 15], [15, 2, 12, 12, 0], [5, 0, 10, 36, 48], [5, 0, 1, 1, 0],
    [9, 0, 18, 78, 119], [9, 0, 1, 1, 0], [13, 0, 26, 136, 224],
];

/// A system; its seconds as it is and after I-CSE-B, I-CSE-NC and I-CSE; and its nodes as it is and
/// after the last two.
pub type Row = (&'static str, [&'static str; 4], [&'static str; 3]);

/// HC4 at 1%, with Newton.
#[rustfmt::skip]
pub const TABLE_3: &[Row] = &[
    ("EqCombustion", ["> 3600", "26.1", "0.35", "0.14"], ["> 1e8", "3,967", "1,095"]),
    ("Rose", ["> 3600", "500", "101", "101"], ["> 3e7", "865,099", "865,099"]),
    ("Hayes", ["141", "51.9", "15.7", "15.7"], ["550,489", "44,563", "44,563"]),
    ("6-body", ["0.22", "0.07", "0.07", "0.07"], ["4,985", "495", "495"]),
    ("Design", ["176", "65.2", "63.2", "63.2"], ["425,153", "122,851", "122,851"]),
    ("I5", ["> 3600", "> 3600", "1534", "1565"], ["> 3e7", "7e6", "7e6"]),
    ("Geneig", ["3323", "2910", "2722", "2722"], ["7e8", "4e8", "4e8"]),
    ("Kin1", ["8.52", "8.32", "8.32", "8.01"], ["905", "909", "905"]),
    ("Pramanik", ["89.3", "92.1", "84.9", "84.9"], ["487,255", "378,879", "378,879"]),
    ("Bellido", ["15.7", "15.9", "15.6", "15.6"], ["29,759", "29,319", "29,319"]),
    ("Eco9", ["23.9", "23.9", "24", "24.1"], ["126,047", "117,075", "110,885"]),
    ("Caprasse", ["1.56", "1.81", "1.68", "2.16"], ["8,521", "7,793", "7,491"]),
    ("Brown-7*", ["500", "350", "0.01", "0.01"], ["6e6", "95", "95"]),
    ("DiscreteIntegral-6", ["201", "0.46", "1.3", "0.03"], ["653,035", "4,157", "47"]),
    ("ExtendedWood-4", ["29.9", "0.03", "0.03", "0.03"], ["422,705", "353", "353"]),
    ("Brown-7", ["500", "350", "30.7", "1.49"], ["6e6", "258,601", "3,681"]),
    ("Trigexp2-11", ["1118", "208", "56.2", "56.2"], ["1e6", "316,049", "316,049"]),
    ("Yamamura-8*", ["13", "13.3", "0.75", "0.75"], ["29,615", "2,161", "2,161"]),
    ("BroydenBanded-20", ["778", "759", "261", "58.1"], ["172,959", "46,761", "12,623"]),
    ("Trigonometric-5*", ["15.8", "12.3", "1.49", "1.49"], ["10,531", "1,503", "1,503"]),
    ("Trigonometric-5", ["15.8", "12.3", "8.94", "6.97"], ["10,531", "7,369", "5,307"]),
    ("Yamamura-8", ["13", "13.3", "44.6", "10.8"], ["29,615", "115,211", "13,211"]),
    ("Katsura-19", ["1430", "1583", "1583", "1583"], ["145,839", "153,193", "153,193"]),
    ("Trigexp1-30", ["2465", "3244", "3244", "3244"], ["1e7", "1e7", "1e7"]),
];

/// 3BCID at 10%, with Newton.
#[rustfmt::skip]
pub const TABLE_4: &[Row] = &[
    ("Rose", ["2882", "5.17", "4.04", "4.04"], ["4e6", "5,711", "5,711"]),
    ("Prolog", ["38.5", "60", "0.14", "0.14"], ["4,647", "11", "11"]),
    ("EqCombustion", ["0.42", "0.37", "0.06", "0.06"], ["427", "23", "23"]),
    ("Hayes", ["32.6", "27.2", "5.67", "5.67"], ["17,455", "1,675", "1,675"]),
    ("Design", ["52", "17.9", "13.3", "13.3"], ["16,359", "4,401", "4,401"]),
    ("I5", ["33.5", "41.1", "17.9", "17.8"], ["10,619", "4,387", "4,281"]),
    ("6-body", ["0.14", "0.08", "0.1", "0.1"], ["173", "51", "51"]),
    ("Kin1", ["1.66", "2.66", "1.76", "1.23"], ["85", "161", "197"]),
    ("Bellido", ["10.3", "10.4", "9.98", "9.98"], ["4,487", "4,341", "4,341"]),
    ("Eco9", ["11.6", "11.6", "12.4", "13.2"], ["6,205", "6,045", "5,749"]),
    ("Pramanik", ["73.8", "114", "96.8", "96.8"], ["124,663", "95,305", "95,305"]),
    ("Caprasse", ["1.96", "2.51", "2.5", "2.92"], ["1,285", "1,311", "1,219"]),
    ("Geneig", ["696", "1050", "1050", "1050"], ["362,225", "362,045", "362,045"]),
    ("Trigexp2-19", ["2308", "2.23", "0.03", "0.03"], ["250,178", "7", "7"]),
    ("Brown-7*", ["600", "318", "0.01", "0.01"], ["662,415", "9", "9"]),
    ("ExtendedWood-4", ["185", "0.03", "0.03", "0.03"], ["669,485", "35", "35"]),
    ("DiscreteIntegral-6", ["135", "0.18", "0.51", "0.03"], ["86,487", "185", "7"]),
    ("Brown-7", ["600", "318", "4.75", "0.22"], ["662,415", "2,035", "23"]),
    ("Yamamura-12*", ["1751", "1842", "1.01", "1.01"], ["364,105", "307", "307"]),
    ("Yamamura-12", ["1751", "1842", "31.1", "8.72"], ["364,105", "5,647", "445"]),
    ("Trigonometric-10*", ["1344", "506", "19.4", "19.4"], ["140,512", "2,033", "2,033"]),
    ("Trigonometric-10", ["1344", "506", "156", "49.6"], ["140,512", "19,883", "3,339"]),
    ("BroydenBanded-100", ["9.96", "20.3", "14.8", "8.21"], ["13", "23", "11"]),
    ("Trigexp1-50", ["0.15", "0.19", "0.17", "0.17"], ["1", "1", "1"]),
    ("Katsura-20", ["3457", "5919", "5919", "5919"], ["62,451", "120,929", "120,929"]),
    ("Brown-30", ["> 3600", "> 3600", "> 3600", "22.9"], ["> 210,021", "> 151,527", "31"]),
    ("DiscreteIntegral-20", ["> 3600", "> 3600", "> 3600", "1.12"], ["> 111,512", "> 75,640", "39"]),
    ("Yamamura-16", ["> 3600", "> 3600", "681", "35.6"], ["> 522,300", "96,341", "919"]),
];
