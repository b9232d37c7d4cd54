//! Splits a line as a Unix shell would, as far as SAE's own commands need.

use crate::os::folders::expand_home;

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Split {
    pub words: Vec<String>,
    pub redirection: Option<Redirection>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Redirection {
    pub file: String,
    pub appends: bool,
}

#[derive(Default)]
struct Word {
    text: String,
    /// The text as a glob pattern, in which quoted characters stand for themselves.
    pattern: String,
    has_wildcard: bool,
    starts_at_home: bool,
}

impl Word {
    fn push(&mut self, c: char, quoted: bool) {
        self.starts_at_home |= self.text.is_empty() && c == '~' && !quoted;
        self.has_wildcard |= !quoted && matches!(c, '*' | '?' | '[');
        self.text.push(c);
        self.pattern += &if quoted { glob::Pattern::escape(&c.to_string()) } else { c.to_string() };
    }

    /// The files that it matches, in order, or else the word itself.
    fn expand(self) -> Vec<String> {
        let at_home = |text: &str| if self.starts_at_home { expand_home(text) } else { text.to_owned() };
        // A leading dash marks each file as having no sample size.
        let (mark, pattern) = self.pattern.strip_prefix('-').map_or(("", self.pattern.as_str()), |rest| ("-", rest));
        let options = glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
        let paths =
            self.has_wildcard.then(|| glob::glob_with(&at_home(&pattern.replace("**", "*")), options).ok()).flatten();
        let matches: Vec<String> =
            paths.into_iter().flatten().flatten().map(|path| format!("{mark}{}", path.display())).collect();
        if matches.is_empty() { vec![at_home(&self.text)] } else { matches }
    }
}

/// The words after a command; `None` if they use more of a shell than quotes, globs and `>`.
pub(super) fn split(line: &str) -> Result<Option<Split>, String> {
    let (mut split, mut chars) = (Split::default(), line.chars().peekable());
    let mut appends = None;
    loop {
        while chars.next_if(|c| c.is_whitespace()).is_some() {}
        match chars.peek() {
            None | Some('#') if appends.is_some() => return Err("`>` needs a file name after it".to_owned()),
            None | Some('#') => return Ok(Some(split)),
            Some('>') if appends.is_some() || split.redirection.is_some() => {
                return Err("a command takes one `>` or `>>`".to_owned());
            }
            Some('>') => {
                chars.next();
                appends = Some(chars.next_if_eq(&'>').is_some());
                continue;
            }
            Some(_) => {}
        }
        let (mut word, mut quote) = (Word::default(), None);
        while let Some(c) = chars.next_if(|&c| quote.is_some() || !(c.is_whitespace() || c == '>')) {
            match (c, quote) {
                (_, Some(open)) if c == open => quote = None,
                ('\'' | '"', None) => quote = Some(c),
                ('|' | ';' | '&' | '<', None) | ('$' | '`', None | Some('"')) => return Ok(None),
                ('\\', None) => word.push(chars.next().unwrap_or(c), true),
                _ => word.push(c, quote.is_some()),
            }
        }
        if let Some(open) = quote {
            return Err(format!("a {open} is not closed"));
        }
        if word.text == "2" && chars.peek() == Some(&'>') {
            return Ok(None);
        }
        match appends.take() {
            Some(appends) => {
                split.redirection =
                    Some(Redirection { file: Word { has_wildcard: false, ..word }.expand().concat(), appends })
            }
            None => split.words.extend(word.expand()),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn quotes_and_redirections_are_understood() {
        let found = split(r#"a "b c" d\ e '>' --counts (3,7)>>'o ut' # note"#).unwrap().unwrap();
        assert_eq!(found.words, ["a", "b c", "d e", ">", "--counts", "(3,7)"]);
        assert_eq!(found.redirection, Some(Redirection { file: "o ut".into(), appends: true }));
    }

    #[test]
    fn more_than_that_is_left_to_a_real_shell() {
        assert!(["a | head", "$HOME", "a; b", "a 2>errors"].iter().all(|line| split(line) == Ok(None)));
        assert!(["a >", "'a", "> a > b"].iter().all(|line| split(line).is_err()));
    }

    #[test]
    fn globs_expand_unless_quoted() {
        let folder = tempfile::tempdir().unwrap();
        ["b.2", "b.1"].iter().for_each(|name| std::fs::write(folder.path().join(name), "").unwrap());
        let at = folder.path().display();
        let words = split(&format!("{at}/b.* -{at}/b.[1] '{at}/b.*'")).unwrap().unwrap().words;
        assert_eq!(words, [format!("{at}/b.1"), format!("{at}/b.2"), format!("-{at}/b.1"), format!("{at}/b.*")]);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(500))]

        #[test]
        fn any_quoted_word_comes_back_whole(word in "[^\0']*") {
            prop_assert_eq!(split(&format!("'{word}'")).unwrap().unwrap().words, [word]);
        }
    }
}
