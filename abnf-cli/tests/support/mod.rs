//! Running the command as a user does, and comparing the languages of two grammars.

use std::io::{Seek, Write};
use std::path::Path;
use std::process::Command;

use abnf_cli::Alphabet;
use abnf_cli::generate::{Generator, Random};
use abnf_compiler::{Grammar, Input, Limits, Options, load};
use serde_json::Value;

/// How a call ended.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// The command, to be run in `folder` whatever the environment says about colour.
pub fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_abnf"));
    command.current_dir(folder).args(arguments).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command
}

pub fn run(mut command: Command, input: &[u8]) -> Run {
    let mut stdin = tempfile::tempfile().unwrap();
    stdin.write_all(input).unwrap();
    stdin.rewind().unwrap();
    let output = command.stdin(stdin).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().expect(&err), out, err }
}

impl Run {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        self
    }

    /// The results, as JSON Lines.
    pub fn json(&self) -> Vec<Value> {
        let read = |line| {
            let mut reader = serde_json::Deserializer::from_str(line);
            reader.disable_recursion_limit();
            reader.into_iter().map(|value| value.expect(line))
        };
        self.out.lines().flat_map(read).collect()
    }
}

/// Options that read one file.
pub fn file(path: &Path) -> Options {
    Options { inputs: vec![Input::File(path.to_str().unwrap().to_owned())], ..Options::default() }
}

#[track_caller]
pub fn grammar(options: &Options) -> Grammar {
    let loaded = load(options);
    loaded.grammar.unwrap_or_else(|| panic!("{:?}", loaded.diagnostics))
}

/// The sentence, and inputs that are one small change from it.
fn with_near_misses(sentence: Vec<u8>, random: &mut Random) -> Vec<Vec<u8>> {
    let changes: [fn(&mut Vec<u8>, usize); 5] = [
        |bytes, at| drop(bytes.drain(at..=at)),
        |bytes, at| bytes.insert(at, bytes[at]),
        |bytes, at| bytes[at] ^= 0x20,
        |bytes, at| bytes[at] = bytes[at].wrapping_add(1),
        |bytes, at| bytes[at] = bytes[at].wrapping_sub(1),
    ];
    let mut inputs = vec![sentence.clone()];
    for change in changes.into_iter().filter(|_| !sentence.is_empty()) {
        let mut input = sentence.clone();
        change(&mut input, random.below(sentence.len()));
        inputs.push(input);
    }
    inputs
}

/// Checks that each root of `original` and its namesake answer alike, on sentences of both and on
/// near misses. Gives the numbers of inputs that did not match and that did.
pub fn assert_same_language(original: &Grammar, converted: &Grammar, rounds: usize) -> [usize; 2] {
    let generators = [original, converted].map(|grammar| {
        Generator::new(grammar, Alphabet::full(grammar.encoding), Limits::DEFAULT).unwrap()
    });
    let (mut random, mut counts) = (Random::new(1), [0; 2]);
    for &root in &original.roots {
        let name = &original[root].name;
        let sides = [(&generators[0], root), (&generators[1], converted.find(name).unwrap())];
        let [before, after] = sides.map(|(generator, rule)| generator.shortest(rule).is_ok());
        assert_eq!(before, after, "whether {name} has a sentence");
        for (generator, rule) in sides.into_iter().cycle().take(2 * rounds).filter(|_| before) {
            let sentence = generator.random(rule, &mut random).unwrap();
            for input in with_near_misses(sentence, &mut random) {
                let [before, after] = sides.map(|(generator, rule)| {
                    generator.interpreter().check(rule, &input).map_err(|error| error.offset())
                });
                assert_eq!(before, after, "{name} on {}", input.escape_ascii());
                counts[usize::from(before.is_ok())] += 1;
            }
        }
    }
    counts
}
