//! Branch and prune over any abstract domain, with proofs.
