// Absolute paths keep the build's folder out of the snapshot.
use abnf_runtime::abnf;

//~ /absent/grammar.abnf => grammars/link.abnf
#[abnf(file = "/absent/grammar.abnf")]
struct Absent;

//~ /absent/grammar.abnf => grammars/link.abnf
#[abnf(grammar = "r = <host, see [URI]>", import(URI = "/absent/grammar.abnf"))]
struct Importer;

//~ /absent/grammar.abnf => grammars/link.abnf
#[abnf(file = "/absent/grammar.abnf")]
struct Port(u16);

fn main() {
    let _ = (Absent::link("a"), matches!(Absent::LINK, Absent::HOST), Importer::r("a"));
    let _ = (Port::parse("1").map(|port| port.0), "1".parse::<Port>());
}
