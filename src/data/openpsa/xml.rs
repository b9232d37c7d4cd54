//! XML that is safe to walk: of bounded size and depth, and with no entities.

use roxmltree::{Document, Node, ParsingOptions};

use crate::data::decode::{decode, with_unix_line_ends};
use crate::data::{Error, Source};

const MAX_MEBIBYTES: u64 = 64;
const MAX_DEPTH: usize = 200;
/// The parser compares each attribute with all the others.
const MAX_ATTRIBUTES: usize = 100;

pub(super) fn text(source: &Source) -> Result<String, Error> {
    let text = with_unix_line_ends(decode(source.bytes_up_to(MAX_MEBIBYTES)?).map_err(Error::new)?.text);
    match text.trim_start().chars().next() {
        Some('<') => Ok(text),
        Some(_) => Err(Error::at(1, "this is not XML, as a fault tree must be; for an SAE source use `sae run`")),
        None => Err(Error::at(1, "the file is empty")),
    }
}

pub(super) fn parse(text: &str) -> Result<Document<'_>, Error> {
    check_markup(text).map_err(|(offset, cause)| Error::at(1 + text[..offset].matches('\n').count(), cause))?;
    Document::parse_with_options(text, ParsingOptions { allow_dtd: true, ..ParsingOptions::default() }).map_err(
        |error| {
            let is_cut_short =
                matches!(error, roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream);
            let line = if is_cut_short { text.lines().count() } else { error.pos().row as usize };
            Error::at(line, format!("this is not well-formed XML: {error}"))
        },
    )
}

/// The parser recurses for each level of nesting, so the depth is measured first.
fn check_markup(text: &str) -> Result<(), (usize, String)> {
    let (mut at, mut depth) = (0, 0usize);
    while let Some(start) = text[at..].find('<').map(|found| at + found) {
        let rest = &text[start..];
        let unparsed =
            [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")].into_iter().find(|(open, _)| rest.starts_with(open));
        if let Some((open, close)) = unparsed {
            at = rest[open.len()..].find(close).map_or(text.len(), |end| start + open.len() + end);
            continue;
        }
        let (length, attributes) = tag_extent(rest);
        let tag = &rest[..length];
        at = start + length;
        if tag.starts_with("<!") && tag.ends_with('[') {
            return Err((
                start,
                "a DOCTYPE that declares entities or defaults is not read; write them out in place".to_owned(),
            ));
        } else if attributes > MAX_ATTRIBUTES {
            return Err((start, format!("an element can have at most {MAX_ATTRIBUTES} attributes")));
        } else if tag.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with("<!") && !tag.ends_with("/>") {
            depth += 1;
        }
        if depth > MAX_DEPTH {
            return Err((
                start,
                format!("elements nest at most {MAX_DEPTH} deep; give an inner formula a gate of its own"),
            ));
        }
    }
    Ok(())
}

/// The length of the tag that `text` starts with, up to its `>` or a DOCTYPE's `[`, and its number of quoted values.
fn tag_extent(text: &str) -> (usize, usize) {
    let (mut quote, mut values) = (None, 0);
    for (at, byte) in text.bytes().enumerate() {
        match (quote, byte) {
            (None, b'>' | b'[') => return (at + 1, values),
            (None, b'"' | b'\'') => (quote, values) = (Some(byte), values + 1),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
    }
    (text.len(), 0)
}

/// The child elements that bear on the answer.
pub(super) fn children<'a>(node: Node<'a, 'a>) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children().filter(|child| child.is_element() && !matches!(tag(*child), "label" | "attributes"))
}

pub(super) fn tag<'a>(node: Node<'a, 'a>) -> &'a str {
    node.tag_name().name()
}

pub(super) fn line(node: Node) -> usize {
    node.document().text_pos_at(node.range().start).row as usize
}
