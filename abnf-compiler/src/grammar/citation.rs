//! Reads prose that says where a rule is defined: `<host, see [URI], Section 3.2.2>`.

/// Words that make prose more than a pointer to another definition.
const QUALIFIERS: &str = "any but except excepting excluding extended followed limited minus no \
    not only or other plus restricted than unless with without";
/// Words after which the document is named, and no longer the rule.
const PREPOSITIONS: &str = "appendix at by from in of per section";
/// Words round a rule's name that are not it.
const FILLERS: &str = "a abnf an as borrowed cf copied core declared defined definition described \
    found given imported is production refer rule same see specified syntax taken the to";
/// What the definition of ABNF, and so of the core rules, is cited as.
const ABNF_ITSELF: &[&str] = &["abnf", "core", "rfc2234", "rfc4234", "rfc5234", "std68"];

/// A pointer to a rule in another document.
#[derive(Debug)]
pub(crate) struct Citation {
    /// The rule that it names. Without one, it means the name of the rule that it defines.
    pub name: Option<String>,
    /// The documents as cited: `URI` for `[URI]`, and `RFC3986` for `RFC 3986`.
    pub documents: Vec<String>,
}

/// Equal for two spellings of one label, such as `HTTP/1.1` and `http_1_1`.
pub(crate) fn label_key(label: &str) -> String {
    label.to_lowercase().replace(|character: char| !character.is_alphanumeric(), "")
}

impl Citation {
    /// Reads prose. `is_label` tells the words that name a document even without brackets.
    pub fn read(prose: &str, is_label: impl Fn(&str) -> bool) -> Option<Self> {
        let among = |list: &str, word: &str| list.split(' ').any(|w| w.eq_ignore_ascii_case(word));
        let bare = |word: &str| word.trim_matches(|c: char| !c.is_alphanumeric()).to_owned();
        let mut words = prose.split(' ').peekable();
        let mut subject = Vec::new();
        if let Some(name) = words.next_if(|first| first.ends_with(',') && !first.contains('[')) {
            subject.push(bare(name));
        }
        let mut in_subject = subject.is_empty();
        let mut documents = Vec::new();
        while let Some(written) = words.next() {
            let word = bare(written);
            let is_rfc = label_key(&word).strip_prefix("rfc").is_some_and(is_number);
            if among("rfc std", &word)
                && let Some(number) = words.next_if(|next| is_number(&bare(next)))
            {
                documents.push(word + &bare(number));
            } else if let Some(label) = bracketed(written) {
                documents.push(label.to_owned());
            } else if is_rfc || word.starts_with("draft-") || !in_subject && is_label(&word) {
                documents.push(word);
            } else if among(QUALIFIERS, &word) {
                return None;
            } else if among(PREPOSITIONS, &word) {
                in_subject = false;
            } else if in_subject && !among(FILLERS, &word) {
                subject.push(word);
            }
            in_subject &= documents.is_empty();
        }
        let name = subject.pop().filter(|_| subject.is_empty());
        (!documents.is_empty()).then_some(Self { name, documents })
    }

    pub fn cites(&self, label: &str) -> bool {
        self.documents.iter().any(|document| label_key(document) == label_key(label))
    }

    pub fn cites_abnf_itself(&self) -> bool {
        self.documents.iter().any(|document| is_abnf_itself(document))
    }
}

/// Whether a label or a document's name stands for the definition of ABNF.
pub(crate) fn is_abnf_itself(document: &str) -> bool {
    ABNF_ITSELF.contains(&&*label_key(document))
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// The label in `[URI]`, or in `{{URI}}` as Markdown drafts cite.
fn bracketed(word: &str) -> Option<&str> {
    let between = |open, close| Some(word.split_once::<&str>(open)?.1.split_once::<&str>(close)?.0);
    let label = between("[", "]").or_else(|| between("{{", "}}"))?;
    Some(label.trim_start_matches(['!', '?'])).filter(|label| !label_key(label).is_empty())
}
