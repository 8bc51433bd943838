//! Running the command as a user does, and comparing the languages of two grammars.

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use abnf_compiler::grammar::RuleId;
use abnf_compiler::sentence::{Engine, Generator, Random, Refusal};
use abnf_compiler::{Alphabet, Encoding, Grammar, Input, Options, load};
use serde_json::{Value, json};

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

/// The corpus, in the folder that `ABNF_SHARED` names or else beside the checkout.
#[allow(dead_code, reason = "only the ignored tests read it")]
pub fn corpus() -> PathBuf {
    let shared = std::env::var_os("ABNF_SHARED").unwrap_or("../shared".into());
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(shared).join("corpus")
}

/// Options that read one file.
pub fn file(path: &Path) -> Options {
    Options { inputs: vec![Input::File(path.to_str().unwrap().to_owned())], ..Options::default() }
}

#[track_caller]
fn grammar(options: &Options) -> Grammar {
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

/// Takes every sentence, which leaves the verdict to the command.
struct Trusting;

impl Engine for Trusting {
    fn accept(&self, _: RuleId, _: &[u8]) -> Result<(), Refusal> {
        Ok(())
    }
}

/// What `abnf match` says of each input: nothing if it matches, else the offset of the error.
fn verdicts(options: &Options, rule: &str, inputs: &[Vec<u8>]) -> Vec<Option<u64>> {
    let [Input::File(path)] = &options.inputs[..] else { panic!("{options:?} is not one file") };
    let arguments = ["match", path, rule, "--json-lines", "--format=json"];
    let mut command = command(&Path::new(".").join(&options.base), &arguments);
    command.args(options.imports.iter().map(|it| format!("--import={}={}", it.label, it.path)));
    command.args(options.encoding.map(|encoding| match encoding {
        Encoding::Bytes => "--encoding=bytes",
        Encoding::Utf8 => "--encoding=utf-8",
        Encoding::Utf16 => panic!("the command takes no raw UTF-16"),
    }));
    let line = |input: &Vec<u8>| {
        let hex: String = input.iter().map(|byte| format!("{byte:02x}")).collect();
        format!("{}\n", json!({ "input_hex": hex }))
    };
    let run = run(command, inputs.iter().map(line).collect::<String>().as_bytes());
    let verdicts: Vec<_> = run.json().iter().map(|answer| answer["offset"].as_u64()).collect();
    assert_eq!(verdicts.len(), inputs.len(), "{}", run.err);
    verdicts
}

/// Checks that every `step`th root of the first grammar and its namesake in the second answer
/// alike, on sentences of both and on near misses. Gives the numbers of inputs that did not match
/// and that did.
pub fn assert_same_language(options: [&Options; 2], step: usize, rounds: usize) -> [usize; 2] {
    let [original, converted] = options.map(grammar);
    let generators = [&original, &converted].map(|grammar| {
        Generator::new(grammar, Alphabet::full(grammar.encoding), Trusting).unwrap()
    });
    let (mut random, mut counts) = (Random::new(1), [0; 2]);
    for &root in original.roots.iter().filter(|root| root.index() % step == 0) {
        let name = &original[root].name;
        let namesake = converted.find(name).unwrap();
        let sides = [(&generators[0], root), (&generators[1], namesake)];
        let [before, after] = sides.map(|(generator, rule)| generator.shortest(rule).is_ok());
        assert_eq!(before, after, "whether {name} has a sentence");
        let (mut inputs, mut sentences) = (Vec::new(), Vec::new());
        for (generator, rule) in sides.into_iter().cycle().take(2 * rounds).filter(|_| before) {
            sentences.push(inputs.len());
            inputs.extend(with_near_misses(
                generator.random(rule, &mut random).unwrap(),
                &mut random,
            ));
        }
        let before = verdicts(options[0], name, &inputs);
        let after = verdicts(options[1], &converted[namesake].name, &inputs);
        for (at, input) in inputs.iter().enumerate() {
            assert_eq!(before[at], after[at], "{name} on {}", input.escape_ascii());
            assert!(before[at].is_none() || !sentences.contains(&at), "{name} refuses a sentence");
            counts[usize::from(before[at].is_none())] += 1;
        }
    }
    counts
}
