// Absolute paths keep the build's folder out of the snapshot.
use abnf_runtime::abnf;

#[abnf(file = "/absent/grammar.abnf")]
struct Absent;

#[abnf(grammar = "r = <host, see [URI]>", import(URI = "/absent/grammar.abnf"))]
struct Importer;

#[abnf(file = "/absent/grammar.abnf")]
struct Port(u16);

fn main() {
    let _ = (Absent::uri("a"), matches!(Absent::URI, Absent::HOST), Importer::r("a"));
    let _ = (Port::parse("1").map(|port| port.0), "1".parse::<Port>());
}
