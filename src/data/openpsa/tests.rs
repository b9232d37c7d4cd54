use super::*;
use crate::stats::Unwatched;
use crate::stats::system::Diagram;
use crate::testing::assert_close;

const EVENTS: &str = r#"<model-data>
<define-basic-event name="a"><float value="0.1"/></define-basic-event>
<define-basic-event name="b"><float value="0.2"/></define-basic-event>
<define-basic-event name="c"><float value="0.3"/></define-basic-event>
<define-house-event name="on"><constant value="true"/></define-house-event><define-house-event name="unset"/>
<define-parameter name="a"><mul><int value="2"/><float value="1e-3"/></mul></define-parameter>
</model-data>"#;
const AB: &str = r#"<event name="a"/><basic-event name="b"/>"#;
const ABC: &str = r#"<event name="a"/><event name="b"/><event name="c"/>"#;

fn read(texts: &[&str], top: Option<&str>) -> Result<f64, String> {
    let folder = tempfile::tempdir().unwrap();
    let source = |(index, text): (usize, &&str)| {
        std::fs::write(folder.path().join(format!("{index}.xml")), text).unwrap();
        Source::named(&format!("{index}.xml"), folder.path())
    };
    let tree = read_fault_tree(&texts.iter().enumerate().map(source).collect::<Vec<_>>(), top, 100.0)
        .map_err(|error| error.to_string())?;
    let chances: Vec<Chance> = tree.events.iter().map(|event| event.chance).collect();
    Ok(Diagram::new(&tree.structure, tree.top, &Unwatched).unwrap().chance(&chances).fails())
}

/// A tree with these definitions, which start on line 2, and the events in a file of their own.
fn with_definitions(definitions: &str, top: Option<&str>) -> Result<f64, String> {
    let tree = format!("<opsa-mef><define-fault-tree name=\"t\">\n{definitions}</define-fault-tree></opsa-mef>");
    read(&[&tree, &format!("<!DOCTYPE opsa-mef><opsa-mef>{EVENTS}</opsa-mef>")], top)
}

fn gate(name: &str, formula: &str) -> String {
    format!("<define-gate name=\"{name}\"><label>x</label>{formula}</define-gate>")
}

fn event_of(expression: &str) -> String {
    format!("{}<define-basic-event name=\"e\">{expression}</define-basic-event>", gate("top", "<event name=\"e\"/>"))
}

fn floats(values: &[f64]) -> String {
    values.iter().map(|value| format!("<float value=\"{value}\"/>")).collect()
}

#[test]
fn every_connective() {
    for (formula, expected) in [
        (format!("<and>{AB}</and>"), 0.02),
        (format!("<nand>{AB}</nand>"), 0.98),
        (format!("<or>{AB}</or>"), 0.28),
        (format!("<nor>{AB}</nor>"), 0.72),
        (format!("<xor>{AB}</xor>"), 0.26),
        (format!("<iff>{AB}</iff>"), 0.74),
        (format!("<xor>{ABC}</xor>"), 0.404),
        (format!("<imply>{AB}</imply>"), 0.92),
        (format!("<atleast min=\"2\">{ABC}</atleast>"), 0.098),
        (format!("<cardinality min=\"1\" max=\"2\">{ABC}</cardinality>"), 0.49),
        (format!("<and><not><or>{AB}</or></not><event name=\"c\"/><house-event name=\"on\"/></and>"), 0.216),
        ("<or><event name=\"a\"/><event name=\"unset\"/><constant value=\"false\"/></or>".to_owned(), 0.1),
    ] {
        assert_close(with_definitions(&gate("top", &formula), None).unwrap(), expected, 1e-14);
    }
}

#[test]
fn expressions_and_deviates() {
    let mission = "<system-mission-time/>";
    for (expression, expected) in [
        (format!("<exponential><parameter name=\"a\"/>{mission}</exponential>"), 1.0 - (-0.2f64).exp()),
        (format!("<exponential>{}</exponential>", floats(&[1e-20, 3.0])), 3e-20),
        (format!("<Weibull>{}{mission}</Weibull>", floats(&[100.0, 2.0, 50.0])), 1.0 - (-0.25f64).exp()),
        (format!("<GLM>{}</GLM>", floats(&[0.0, 1.0, 9.0, 1e9])), 0.1),
        (format!("<div><sub>{}</sub>{mission}</div>", floats(&[9.0, 1.0, 3.0])), 0.05),
        (format!("<ite><gt>{}</gt>{}</ite>", floats(&[2.0, 1.0]), floats(&[0.3, 0.4])), 0.3),
        (format!("<switch><case>{}</case>{}</switch>", floats(&[0.0, 0.3]), floats(&[0.4])), 0.4),
        (format!("<lognormal-deviate>{}</lognormal-deviate>", floats(&[0.01, 3.0, 0.95])), 0.01),
        (format!("<beta-deviate>{}</beta-deviate>", floats(&[1.0, 3.0])), 0.25),
        (
            format!(
                "<histogram>{}<bin>{}</bin><bin>{}</bin></histogram>",
                floats(&[0.0]),
                floats(&[0.2, 3.0]),
                floats(&[0.8, 1.0])
            ),
            0.2,
        ),
    ] {
        assert_close(with_definitions(&event_of(&expression), None).unwrap(), expected, 1e-13);
    }
}

#[test]
fn a_private_name_hides_a_public_one_only_inside_its_component() {
    let inner = format!(
        "{}<define-basic-event name=\"a\">{}</define-basic-event>",
        gate("g", "<event name=\"a\"/>"),
        floats(&[0.5])
    );
    let top = gate("top", "<and><gate name=\"part.g\"/><event name=\"a\"/></and>");
    let definitions = format!("{top}<define-component name=\"part\" role=\"private\">{inner}</define-component>");
    assert_eq!(
        (with_definitions(&definitions, None), with_definitions(&definitions, Some("t.part.g"))),
        (Ok(0.05), Ok(0.5))
    );
}

#[test]
fn what_could_change_the_answer_is_refused_by_name_and_line() {
    let (sound, to) = (gate("top", &format!("<or>{AB}</or>")), |name: &str| format!("<gate name=\"{name}\"/>"));
    for (definitions, message) in [
        (
            format!("{sound}\n<define-CCF-group name=\"pumps\"/>"),
            "0.xml:3: `define-CCF-group` `pumps` is not supported",
        ),
        (format!("{sound}<define-substitution/>"), "0.xml:2: `define-substitution` is not"),
        (format!("{sound}\n{sound}"), "0.xml:3: `top` is already defined, at 0.xml:2"),
        (sound.clone() + &gate("other", "<event name=\"a\"/>"), "several top gates (`top`, `other`)"),
        (gate("top", &to("lost")), "0.xml:2: `top`: the gate `lost` is not defined"),
        (gate("top", &to("a")), "`a` is defined, but not as a gate"),
        (sound + &gate("x", &to("y")) + &gate("y", &to("x")), "cycle `x` → `y` → `x`"),
        (gate("top", &format!("<atleast min=\"3\">{AB}</atleast>")), "at most its 2 inputs"),
        (gate("top", "<and/>"), "cannot have 0 inputs"),
        (
            gate("top", &format!("{}{AB}{}", "<or>".repeat(100_000), "</or>".repeat(100_000))),
            "0.xml:2: elements nest at most 200 deep",
        ),
        (event_of(""), "`e`: this basic event has no probability"),
        (event_of(&floats(&[1.5])), "from 0 to 1, not 1.5"),
        (event_of(&floats(&[f64::NAN])), "no finite value"),
        (event_of(&format!("<exponential>{}</exponential>", floats(&[-1.0, -1.0]))), "no finite value"),
        (
            event_of(&format!("<periodic-test>{}</periodic-test>", floats(&[1.0; 4]))),
            "`periodic-test` with 4 arguments is not",
        ),
    ] {
        let error = with_definitions(&definitions, None).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
    let entity = "<!DOCTYPE a [<!ENTITY e SYSTEM \"1.xml\">]><opsa-mef>&e;</opsa-mef>";
    assert!(read(&[entity], None).unwrap_err().contains("0.xml:1: a DOCTYPE that declares entities"));
    assert!(read(&["<opsa-mef>\n<model-data>"], None).unwrap_err().contains("0.xml:2: this is not well-formed XML"));
}
