// In the manual a page links to `other.md`. Here that is a module, and the other files of the repository are absent.
for (const link of document.querySelectorAll(".docblock a[href]")) {
    const target = link.getAttribute("href");
    const page = target.match(/^(\w+)\.md(#.*)?$/);
    if (page) link.href = `../${page[1]}/index.html${page[2] ?? ""}`;
    else if (!/^(#|https?:)/.test(target)) link.removeAttribute("href");
}
