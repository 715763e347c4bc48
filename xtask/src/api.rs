//! `cargo xtask api`: a snapshot of each crate's public API, so that a change shows in review.
//!
//! The snapshot is read from rustdoc's pages, which show exactly what a user can name and need
//! no nightly toolchain.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::workspace;

/// Headings of the parts of a page that list what an item inherits.
const INHERITED: [&str; 4] = [
    "id=\"synthetic-implementations\"",
    "id=\"blanket-implementations\"",
    "id=\"implementors\"",
    "id=\"foreign-impls\"",
];

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// Save the API as it is now, instead of comparing it with xtask/api
    #[arg(long)]
    bless: bool,
}

/// Each stretch of `html` from just after `start` to just before the next `end`.
fn between<'a>(html: &'a str, start: &'a str, end: &'a str) -> impl Iterator<Item = &'a str> {
    html.split(start).skip(1).filter_map(move |rest| rest.split_once(end).map(|(inner, _)| inner))
}

/// The text of some HTML, on one line.
fn plain(html: &str) -> String {
    let mut html = html.replace("<div", " <div").replace("</div>", " ");
    for toggle in between(&html.clone(), "<summary", "</summary>") {
        html = html.replace(toggle, ">");
    }
    let pieces = html.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text));
    let text = pieces.collect::<String>().replace('ⓘ', "");
    let text = text.replace("&lt;", "<").replace("&gt;", ">").replace("&#39;", "'");
    text.replace("&amp;", "&").split_whitespace().collect::<Vec<_>>().join(" ")
}

/// An item's declaration, then its inherent methods and the traits that it implements, sorted.
fn signatures(page: &str) -> Vec<String> {
    let end = INHERITED.iter().filter_map(|heading| page.find(heading)).min();
    let own = &page[..end.unwrap_or(page.len())];
    let (inherent, traits) = own.split_once("id=\"trait-implementations\"").unwrap_or((own, ""));
    let inherent = inherent.split("id=\"deref-methods").next().unwrap_or(inherent);
    let methods = between(inherent, "<h4 class=\"code-header\">", "</h4>").map(plain);
    let members: BTreeSet<String> = methods
        .filter(|method| method.starts_with("pub "))
        .chain(between(traits, "<h3 class=\"code-header\">", "</h3>").map(plain))
        .filter(|member| !member.contains("StructuralPartialEq"))
        .collect();
    between(page, "<pre class=\"rust item-decl\">", "</pre>").map(plain).chain(members).collect()
}

fn snapshot(docs: &Path, name: &str) -> Result<String> {
    let folder = docs.join(name.replace('-', "_"));
    let read = |file: &str| {
        std::fs::read_to_string(folder.join(file))
            .with_context(|| format!("rustdoc wrote no {file} for {name}"))
    };
    let mut text = String::new();
    for export in between(&read("index.html")?, "<code>pub use ", "</code>") {
        text += &format!("pub use {}\n", plain(export));
    }
    let index = read("all.html")?;
    let lists = between(&index, "<ul class=\"all-items\">", "</ul>");
    let links = lists.flat_map(|list| between(list, "<a href=\"", "</a>"));
    let items: BTreeSet<_> = links.filter_map(|link| link.split_once("\">")).collect();
    ensure!(!items.is_empty(), "found no items of {name}: has rustdoc's layout changed?");
    for (file, item) in items {
        let page = read(file)?;
        text += &format!("{item}\n");
        // A re-exported item is described in the snapshot of the crate that defines it.
        if page.contains(&format!("/src/{}/", name.replace('-', "_"))) {
            text.extend(signatures(&page).iter().map(|signature| format!("    {signature}\n")));
        }
    }
    Ok(text)
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let libraries = workspace::libraries()?;
    let packages = libraries.iter().flat_map(|name| ["--package", name]);
    workspace::succeed(workspace::cargo().args(["doc", "--no-deps"]).args(packages))?;
    let (docs, folder) = (workspace::scratch("doc")?, workspace::root().join("xtask/api"));
    std::fs::create_dir_all(&folder)?;

    let mut changed = false;
    for name in &libraries {
        let (path, now) = (folder.join(format!("{name}.txt")), snapshot(&docs, name)?);
        if arguments.bless {
            std::fs::write(path, now)?;
            continue;
        }
        let before = std::fs::read_to_string(path).unwrap_or_default();
        if before != now {
            changed = true;
            println!("{name}:");
            for (sign, these, others) in [('-', &before, &now), ('+', &now, &before)] {
                let others: BTreeSet<&str> = others.lines().collect();
                for line in these.lines().filter(|line| !others.contains(line)) {
                    println!("{sign} {}", line.trim());
                }
            }
        }
    }
    ensure!(!changed, "the public API changed; if that is intended, run `cargo xtask api --bless`");
    Ok(())
}
