use crate::support::Folder;

#[test]
fn the_dialogue_of_appendix_e_gives_the_true_values() {
    let folder = Folder::with_data();
    folder.write(
        "test.src",
        "-- Test program\nenvironment (maxterms = 15, method = exact);\n\"test15e\" = lrt (samples = 10);\n",
    );
    folder.write(
        "table10.src",
        "-- Test program\nen (maxterms = 10, method = asymptotic);\n\"table10\" = ta\n(samples = range(2,4,1),\nfailures = range(3,10,1),\nalpha = (0.1, 0.05, 0.025));\n",
    );
    folder.write("b720.1", "27 sample size\n\nFailure times\n1 4 11 16 18 18 24 31 39 46 51 54 63 68\n");
    folder.write("b720.2", "23 sample size\n\nFailure times\n7 9 14 18 18 22 31 34 34 36 37 57 58 62 65\n");
    folder.write("b720.3", "29 sample size\n\nFailure times\n10 14 20 23 24 25 26 29 44 44 49 56 60 61\n");
    let dialogue = "h\n? h\nhelp compi\nls -R\ncat test.src\nmv test.src test15e.src\nc test15e.src\ncat data1 data2\ntest15e data1 data2\n0.1\n\
                    cat b720.*\ntest15e\nb720.1\nb720.2\nb720.3\n\n0.5\ntest15e b720.*\n0.6\nc table10.src\ntable10 > out\ncat\nexit\necho too late\n";
    let output = folder.answer("shell", dialogue);
    let in_order = [
        "First steps",
        "help: read this manual",
        "compile: list a source",
        "table10.src",
        "-- Test program",
        "3 lines, 0 errors",
        "6.7",
        "MAY",
        "0.934432",
        "0.475169",
        "0.698207",
        "23 sample size",
        "MAY",
        "0.958349",
        "0.548583",
        "0.952073",
        "CANNOT",
        "0.964452",
        "6 lines, 0 errors",
    ];
    let rest = in_order.iter().try_fold(output.out.as_str(), |rest, text| Some(&rest[rest.find(text)? + text.len()..]));
    assert!(
        output.status == 0 && rest.is_some_and(|rest| !rest.contains("too late") && !rest.contains("0.613751")),
        "{}{}",
        output.out,
        output.errors
    );
    assert!(folder.read("out").contains(" 3  0.613751  0.500526  0.405047"));
}

#[test]
fn names_resolve_as_in_1986() {
    let folder = Folder::with_data();
    folder.answer("shell", "t\n").says(&["0.613751"]);
    folder.write("t.src", "\"table\" = table (failures = 4);").answer("shell", "c t.src\nta\n").says(&["0.698207"]);
    folder.answer("shell", "l data? --alpha 0.6 | grep -c CANNOT\n\\echo escaped\n").says(&["1\nescaped\n"]);
    assert!(folder.answer("shell", "e\n").errors.contains("`editor` or `exit`"));
    folder.write("sub/here", "inside").answer("shell", "cd sub\ncat here\n").says(&["inside"]);
}

#[test]
fn redirection_appends_and_spares_inputs() {
    let folder = Folder::with_data();
    folder
        .answer("shell", "table > out\ntable --failures 4 >> out\nlrt missing data1 > out\nlrt data1 data2 > data1\n")
        .refuses(&["no such file", "one of the inputs"]);
    assert!(folder.read("out").contains("0.613751") && folder.read("out").contains("0.698207"));
    assert!(folder.read("data1").starts_with("17"));
}
