//! The manual. Start with the [`tutorial`] for the command, or with [`embedding`] for Rust.

// The pages are Markdown for any reader, so brackets in them are no links to items.
#![allow(rustdoc::broken_intra_doc_links, rustdoc::invalid_html_tags, rustdoc::bare_urls)]

macro_rules! pages {
    ($($page:ident),*) => {$(
        #[doc = include_str!(concat!("../guide/", stringify!($page), ".md"))]
        #[doc = concat!("\n\n<script>", include_str!("guide.js"), "</script>")]
        pub mod $page {}
    )*};
}

pages!(
    algorithms,
    ants,
    architecture,
    benchmarks,
    cli,
    compatibility,
    dve,
    embedding,
    formats,
    hardware,
    limits,
    logic,
    promela,
    recipes,
    stateright,
    translation,
    tutorial
);
