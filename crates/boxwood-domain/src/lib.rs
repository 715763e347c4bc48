//! Abstract domains for constraint solving: boxes, integers, finite sets and octagons.
