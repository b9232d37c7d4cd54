use proptest::prelude::*;

use super::*;
use crate::stats::Life;
use crate::testing::seeded;

fn read(name: &str, bytes: impl AsRef<[u8]>, options: &Options) -> Result<Reading<Vec<Sample>>, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), bytes).unwrap();
    read_samples(&Source::named(name, folder.path()), options).map_err(|error| error.to_string())
}

/// Samples in a short notation: `5` failed, `5+` suspended, `<5`, `1..5`, `×count`, `@entry`, `+3 more` survivors.
fn outline(reading: &Reading<Vec<Sample>>) -> String {
    let sample = |sample: &Sample| {
        let mut words: Vec<String> = sample.group.iter().map(|group| format!("{group}:")).collect();
        match &sample.content {
            Content::Summary { failures, total_time, .. } => words.push(format!("{failures} in {total_time}")),
            Content::Lives { observations, survivors } => {
                words.extend(observations.iter().map(|observation| {
                    let life = match observation.life() {
                        Life::Failed(time) => format!("{time}"),
                        Life::Suspended(time) => format!("{time}+"),
                        Life::FailedBefore(time) => format!("<{time}"),
                        Life::FailedBetween(from, to) => format!("{from}..{to}"),
                    };
                    let count =
                        if observation.count() == 1 { String::new() } else { format!("×{}", observation.count()) };
                    let entry =
                        if observation.entry() == 0.0 { String::new() } else { format!("@{}", observation.entry()) };
                    life + &count + &entry
                }));
                if let Survivors::Counted(count) = survivors {
                    words.push(format!("+{count} more"));
                }
            }
        }
        words.join(" ")
    };
    reading.content.iter().map(sample).collect::<Vec<_>>().join(" | ")
}

#[track_caller]
fn assert_reads(name: &str, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(
            read(name, text, &Options::default()).map(|reading| outline(&reading)).as_deref(),
            Ok(*expected),
            "{text:?}"
        );
    }
}

#[track_caller]
fn assert_refuses(name: &str, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let outcome = read(name, text, &Options::default()).map(|reading| outline(&reading));
        assert!(outcome.as_ref().is_err_and(|message| message.contains(expected)), "{text:?} gave {outcome:?}");
    }
}

#[test]
fn the_1986_layout_is_read() {
    assert_reads(
        "a.dat",
        &[
            ("27 sample size\nFailure times\n1 4 11\n1.3E2\n", "1 4 11 130 +23 more"),
            ("10 items tested\r\nFailures at\r\n305.19\r\n0\r\n", "305.19 0 +8 more"),
            ("17\n0.7 # early\n1.6 hours -- 2 of them\n", "0.7 1.6 +15 more"),
            ("Boeing 720\nSample size: 5\n1, 2, 3\n", "1 2 3 +2 more"),
            ("5\r1,5\t2,5\r", "1.5 2.5 +3 more"),
            ("17 units\n", "+17 more"),
            ("0.7 1.6\n3\n", "0.7 1.6 3"),
            ("hours\n100\n200\n", "100 200"),
            ("Failure times\n1.5 4\n5 6\n", "1.5 4 5 6"),
        ],
    );
}

#[test]
fn mistakes_in_a_list_are_named_by_line() {
    assert_refuses(
        "a.dat",
        &[
            ("", "a.dat:1: the file is empty"),
            ("9 units\n12 l6 18\n", "a.dat:2: `l6` is not a number"),
            ("9 units\nl6 18\n", "a.dat:2: `l6`"),
            ("9 units\n5\n500 suspended\n", "a.dat:3: `suspended` is a status"),
            ("9 units\n5\nSuspensions\n500\n", "a.dat:3: `Suspensions` is a status"),
            ("9 units\n500+\n", "a.dat:2:"),
            ("9 units\nFailure times: 1 2 3\n", "a.dat:2: the numbers after"),
            ("2\n1\n2\n3\n", "a.dat:4: more failures (3) than units"),
            ("9 units\n\n-5\n", "a.dat:3: a time cannot be negative"),
            ("9 units\ninf\n", "a.dat:2: `inf` is not a finite number"),
            ("9 units\n1e999\n", "not a finite number"),
            ("100 1\n200 0\n300 1\n", "`time = 1`"),
            ("\0\0\x01\x02", "binary"),
        ],
    );
}

#[test]
fn only_an_unlabelled_first_number_gets_a_warning() {
    let warnings =
        |text, layout| read("a.dat", text, &Options { layout, ..Options::default() }).unwrap().warnings.len();
    assert_eq!(
        [warnings("17\n1\n", None), warnings("17 units\n1\n", None), warnings("17\n1\n", Some(Layout::Sae))],
        [1, 0, 0]
    );
}

#[test]
fn tables_are_read_as_people_save_them() {
    assert_reads(
        "a.csv",
        &[
            ("17\n3\n", "17 3"),
            ("Hours,State F or S,qty\n5,F,2\n7,s,3\n", "5×2 7+×3"),
            ("\u{feff}Pump test 2024\n\n TIME ; Failed \n1,5;1\n\n1.234,5;0\n", "1.5 1234.5+"),
            ("time,censored\n\"1,234.5\",0\n2,1\n", "1234.5 2+"),
            ("time\n1,5\n2\n", "1.5 2"),
            ("time,status\n(h),\n5,failed\ntime,status\n6,right-censored\nTotal,11\n", "5 6+"),
            ("group,hours\nA,1\nB,2\nA,3\n", "A: 1 3 | B: 2"),
            ("Able,Baker\n1,2\n3,\n,NA\n", "Able: 1 3 | Baker: 2"),
            (",Able hours,Baker hours\n0,5,2\n1,3,4\n", "Able hours: 5 3 | Baker hours: 2 4"),
            ("failures,right censored\n5,9\n6,\n", "5 9+ 6"),
            ("lower,upper,count\n,10,2\n0,5,1\n3,inf,1\n4,*,1\n6,6,1\n", "<10×2 0..5 3+ 4+ 6"),
            ("Last Inspected,State F or S,State End Time\n2,F,5\n7,S,9\n", "2..5 9+"),
            ("group,failures,total time\nA,4,76.7\nB,0,10\n", "A: 4 in 76.7 | B: 0 in 10"),
            ("time,event,entry\n34.3,1.0,34.0\n45,0.0,0\n", "34.3@34 45+"),
            ("id,failure,interval_hours,note\n7,1,194,\"two\nlines\"\n8,2,15,\n", "194 15"),
            ("5,F\n6,S\n", "5 6+"),
        ],
    );
    assert_reads(
        "a.txt",
        &[
            ("time status\n5 F\n6 S\n", "5 6+"),
            ("Time (h)   Status\n5          failed\n6.5        right censored\n", "5 6.5+"),
            ("Able   Baker\n  10      20\n          30\n", "Able: 10 | Baker: 20 30"),
            ("hours\tfailed\n5\t1\n6\t0\n", "5 6+"),
            ("time,failed\n5,1\n6,0\n", "5 6+"),
        ],
    );
}

#[test]
fn an_ambiguous_table_is_refused_with_the_argument_that_settles_it() {
    assert_refuses(
        "a.csv",
        &[
            ("time,status\n5,1\n6,0\n", "`failed = 1` or `failed = 0`"),
            ("time;failed\n1,234;1\n", "`decimal = point` or `decimal = comma`"),
            ("time;failed\n1,5;1\n2.5;1\n", "a.csv:3:"),
            ("hours,cycles\n5,7\n", "`time = \"hours\"`"),
            ("time,d\n5,1\n6,0\n", "`status = \"d\"`"),
            ("start,stop,event\n1,5,1\n", "`entry = \"start\"`"),
            ("group,failures,hours\nA,4,70\nB,3,90\n", "`total_time"),
            ("time,failed,censored\n5,2,3\n6,4,7\n", "a.csv:"),
            ("time,mode\n5,wear\n6,Censored\n", "`status = \"mode\"`"),
            ("1,5\n2,5\n", "`decimal = comma`"),
            ("time,failed\n5,1\n\n,1\n", "a.csv:4: column A (time): the cell is blank"),
            ("time,failed\n5,1\n6,5,1\n", "a.csv:3: this row has 3 cells"),
            ("time,note\n5,\"oops\n6,x\n7,y\n", "a.csv:2: a quote"),
            ("time,count\n5,1.5\n", "not a whole number"),
            ("lower,upper\n5,3\n", "cannot end before it starts"),
            ("time,entry\n5,6\n", "cannot enter after"),
            ("time,failed\n", "no rows"),
            ("time,failed\n5,\n6,\n", "a.csv:2: column B (failed): the cell is blank"),
            ("group,failures\nA,4\nB,3\n", "no column of total times"),
        ],
    );
    assert_refuses("a.txt", &[("able baker\n1 2\n3\n", "a.txt:3:")]);
}

#[test]
fn named_columns_settle_a_table() {
    let options = Options {
        time: vec!["B".into()],
        status: Some("3".into()),
        group: Some("site".into()),
        one_is_failed: Some(false),
        ..Options::default()
    };
    assert_eq!(outline(&read("a.csv", "Site,x,y\nn,5,0\ns,6,1\n", &options).unwrap()), "n: 5 | s: 6+");
}

#[test]
fn every_encoding_gives_the_same_text() {
    let text = "group,hours\nZürich,1\nGenève,2\n";
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    for bytes in [utf16(text), utf16(&format!("\u{feff}{text}")), encoding_rs::WINDOWS_1252.encode(text).0.into_owned()]
    {
        assert_eq!(outline(&read("a.csv", &bytes, &Options::default()).unwrap()), "Zürich: 1 | Genève: 2");
        let decoded = decode::decode(bytes.clone()).unwrap();
        assert_eq!(decoded.charset.encode(&decoded.text), Ok(bytes));
    }
}

#[test]
fn a_stray_byte_in_utf8_is_not_taken_for_another_encoding() {
    let bytes = ["group,time\nSüd,1\nSüd,2\nSüd,3\nNord".as_bytes(), b"\xff,4\n"].concat();
    assert!(read("a.csv", bytes, &Options::default()).unwrap_err().contains("one encoding"));
}

#[test]
fn a_row_of_dashes_is_not_the_headings() {
    let reading = read("a.csv", "able,baker\n-,-\n1.5,2\n3,4\n", &Options::default()).unwrap();
    assert_eq!(
        reading.content.iter().map(|sample| sample.group.as_deref()).collect::<Vec<_>>(),
        [Some("able"), Some("baker")]
    );
}

#[test]
fn a_workbook_is_read_by_sheet_and_row() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for (name, last) in [("Good", 2.5), ("Bad", -1.0)] {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        sheet
            .write(0, 0, "Bench test")
            .unwrap()
            .write(2, 1, "Hours")
            .unwrap()
            .write(3, 1, 1.234)
            .unwrap()
            .write(5, 1, last)
            .unwrap();
    }
    let bytes = workbook.save_to_buffer().unwrap();
    let of_sheet =
        |sheet: Option<&str>| read("a.xlsx", &bytes, &Options { sheet: sheet.map(Into::into), ..Options::default() });
    assert_eq!(outline(&of_sheet(Some("good")).unwrap()), "1.234 2.5");
    assert!(of_sheet(Some("2")).unwrap_err().starts_with("a.xlsx:6: column B (Hours): a time cannot be negative"));
    assert!(of_sheet(None).unwrap_err().contains("`sheet = "));
}

#[test]
fn an_ods_may_repeat_empty_cells_without_end_but_not_filled_ones() {
    let with_padding = |attributes: &str| {
        let row = |rows: u32, columns: u32, attributes: &str| {
            format!(
                "<table:table-row table:number-rows-repeated=\"{rows}\"><table:table-cell table:number-columns-repeated=\"{columns}\" {attributes}/></table:table-row>"
            )
        };
        let rows = row(3, 1, "office:value-type=\"float\" office:value=\"2.5\"") + &row(90_000, 1000, attributes);
        let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        for (name, text) in [
            ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
            ("META-INF/manifest.xml", "<manifest:manifest/>"),
            (
                "content.xml",
                &format!("<office:spreadsheet><table:table table:name=\"s\">{rows}</table:table></office:spreadsheet>"),
            ),
        ] {
            archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            std::io::Write::write_all(&mut archive, text.as_bytes()).unwrap();
        }
        read("a.ods", archive.finish().unwrap().into_inner(), &Options::default())
    };
    assert_eq!(with_padding("").unwrap().content.len(), 1);
    assert!(with_padding("office:value-type=\"float\" office:value=\"1\"").unwrap_err().contains("20,000,000 cells"));
}

#[test]
fn a_workbook_that_unpacks_to_too_much_is_refused() {
    use std::io::Write;
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("xl/workbook.xml", zip::write::SimpleFileOptions::default().compression_level(Some(1))).unwrap();
    (0..257).for_each(|_| archive.write_all(&[b' '; 1 << 20]).unwrap());
    let message = read("a.xlsx", archive.finish().unwrap().into_inner(), &Options::default()).unwrap_err();
    assert!(message.contains("256 MiB"), "{message}");
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_text_is_read_or_refused_by_name(
        name in prop::sample::select(vec!["a.csv", "a.dat"]),
        text in r##"((time|failed|group|lower|upper|count|é|F|S|#|"|-|1|0|2\.5|1,234)[,; \t\n\n]{1,2}){0,16}"##,
    ) {
        let outcome = read(name, &text, &Options::default());
        prop_assert!(outcome.map_or_else(|message| message.starts_with(name), |reading| !reading.how.is_empty()));
    }
}
