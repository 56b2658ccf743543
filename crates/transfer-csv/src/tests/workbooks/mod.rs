//! Workbooks. LibreOffice saved the files beside this one, and XlsxWriter `uncalculated.xlsx`;
//! the odd ones are put together here.

use std::io::Write;

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::*;

/// A sheet of notes, and one of keys with a title, a formula, formats and a merged status.
const KEYS: [&[u8]; 2] = [include_bytes!("keys.xlsx"), include_bytes!("keys.ods")];

/// Three sheets with keys, of which two have a flaw, and an empty one.
const SHEETS: [&[u8]; 2] = [include_bytes!("sheets.xlsx"), include_bytes!("sheets.ods")];

fn read_sheet(file: &[u8], sheet: &str) -> Result<Vec<String>, String> {
    let mut options = ReadOptions::default();
    options.sheet = Some(sheet.to_owned());

    read_with(file, &options).map(|(records, _)| summary(&records))
}

fn archive(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in parts {
        archive
            .start_file(*name, SimpleFileOptions::default())
            .unwrap();
        archive.write_all(contents.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn xlsx(rows: &str, shared_text: &str) -> Vec<u8> {
    let relationship = |kind, target| {
        let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        format!(
            r#"<Relationships><Relationship Id="r1" Type="{kinds}/{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let heading = r#"<row><c t="inlineStr"><is><t>key</t></is></c><c t="inlineStr"><is><t>seats</t></is></c></row>"#;

    archive(&[
        (
            "_rels/.rels",
            &relationship("officeDocument", "xl/workbook.xml"),
        ),
        (
            "xl/_rels/workbook.xml.rels",
            &relationship("worksheet", "worksheets/sheet1.xml"),
        ),
        (
            "xl/workbook.xml",
            r#"<workbook><sheets><sheet name="Keys" r:id="r1"/></sheets></workbook>"#,
        ),
        (
            "xl/sharedStrings.xml",
            &format!("<sst><si><t>{shared_text}</t></si></sst>"),
        ),
        (
            "xl/worksheets/sheet1.xml",
            &format!("<worksheet><sheetData>{heading}{rows}</sheetData></worksheet>"),
        ),
    ])
}

fn ods_of_one_cell(rows: u32, columns: u32, text: &str) -> Vec<u8> {
    let content = format!(
        r#"<table:table table:name="Keys"><table:table-row table:number-rows-repeated="{rows}"><table:table-cell
            office:value-type="string" table:number-columns-repeated="{columns}"><text:p>{text}</text:p>
            </table:table-cell></table:table-row></table:table>"#
    );
    ods(&content)
}

fn ods(content: &str) -> Vec<u8> {
    archive(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", content),
    ])
}

/// A sheet with a header, and then rows that start with a key and end as given.
fn ods_with_keys(sheet: &str, row_ends: &[&str]) -> Vec<u8> {
    let cell = |text: &str| {
        format!(
            r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
        )
    };

    let mut rows = format!(
        "<table:table-row>{}{}</table:table-row>",
        cell("key"),
        cell("seats")
    );
    for (n, end) in row_ends.iter().enumerate() {
        rows += &format!(
            "<table:table-row>{}{end}</table:table-row>",
            cell(&format!("KEY-{n}"))
        );
    }
    ods(&format!(
        r#"<table:table table:name="{sheet}">{rows}</table:table>"#
    ))
}

/// Makes the archive's directory say that its last part unpacks to `size` bytes.
fn claiming(mut archive: Vec<u8>, size: u32) -> Vec<u8> {
    let entry = archive
        .windows(4)
        .rposition(|bytes| bytes == b"PK\x01\x02")
        .unwrap();
    archive[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
    archive
}

#[test]
fn a_workbook_keeps_its_dates_leading_zeros_and_merged_cells() {
    for file in KEYS {
        let records = read(file).unwrap();

        assert_eq!(
            summary(&records),
            [
                "0000-0042 active 3 2041-04-03T23:59:59Z 0",
                "0000AAAA1111 revoked 2 2041-06-26T13:05:00Z 0",
                "123456789012345 revoked - - 0"
            ]
        );
        assert_eq!(
            records[0].settings.name.as_deref(),
            Some("Renée \"R\" Müller")
        );
        assert_eq!(records[0].order_id.as_deref(), Some("007"));
        assert_eq!(records[2].order_id.as_deref(), Some("1001"));
    }
}

#[test]
fn what_was_passed_over_in_a_workbook_is_reported() {
    for file in KEYS {
        assert_warns(
            file,
            "only the sheet \"Keys\" was read, and not \"Read me\"",
        );
        assert_warns(file, "struck through");
    }
}

#[test]
fn the_seller_chooses_among_several_sheets_of_keys() {
    for file in SHEETS {
        assert_refused(
            file,
            "several sheets hold keys: \"2024\", \"Look-up\", \"Long\"; choose one with --sheet",
        );
        assert_eq!(
            read_sheet(file, "2024").unwrap(),
            ["AAAA-1111 active 9 - 0"]
        );
        assert!(
            read_sheet(file, "2025")
                .unwrap_err()
                .contains("no sheet \"2025\"")
        );
    }
}

#[test]
fn the_outline_of_a_workbook_lists_its_sheets() {
    let outline = Csv.outline(Box::new(Cursor::new(SHEETS[0])), &ReadOptions::default());

    assert_eq!(outline.sheets, ["2024", "Look-up", "Long"]);
    assert!(outline.is_sheet_unclear);
}

#[test]
fn an_error_value_or_a_rounded_key_is_refused_with_its_row() {
    for file in SHEETS {
        let refusal = |sheet| read_sheet(file, sheet).unwrap_err();

        assert!(
            refusal("look-up").starts_with("row 2, column \"seats\": `#N/A`"),
            "{}",
            refusal("look-up")
        );
        assert!(
            refusal("Long").contains("has been rounded"),
            "{}",
            refusal("Long")
        );
    }
}

#[test]
fn a_formula_without_its_result_is_not_taken_for_no_limit() {
    let row = r#"<row r="7"><c r="A7" t="s"><v>0</v></c><c r="B7"><f>1+1</f><v/></c></row>"#;

    assert_refused(
        xlsx(row, "AAAA-1111"),
        "row 7, column \"seats\": is a formula whose result",
    );
}

#[test]
fn a_workbook_that_unpacks_to_too_much_is_refused() {
    assert_refused(
        claiming(xlsx("", "a"), 300 << 20),
        "unpacks to more than 256 MiB",
    );
}

#[test]
fn a_workbook_that_understates_its_size_is_refused() {
    let rows = r#"<row><c t="s"><v>0</v></c></row>"#.repeat(1000);

    assert!(
        read(claiming(xlsx(&rows, "AAAA-1111"), 1000))
            .unwrap_err()
            .contains("workbook")
    );
}

#[test]
fn a_small_workbook_that_repeats_itself_hugely_is_refused() {
    let long = "x".repeat(500_000);
    let rows = r#"<row><c t="s"><v>0</v></c></row>"#.repeat(600);

    assert_refused(xlsx(&rows, &long), "its cells hold more than 256 MiB");
    assert_refused(
        ods_of_one_cell(1000, 1, &long),
        "its cells hold more than 256 MiB",
    );
    assert_refused(
        ods_of_one_cell(1_000_000, 90, "a"),
        "span more than 4000000 cells",
    );
}

#[test]
fn an_archive_that_is_no_workbook_is_named() {
    assert_refused(
        archive(&[("keys.csv", "AAAA-1111")]),
        "a zip archive, but no .xlsx or .ods workbook",
    );
}

#[test]
fn a_workbook_that_is_cut_or_damaged_is_refused_or_read_whole() {
    for file in KEYS {
        let whole = read(file).unwrap();

        for index in (4..file.len()).step_by(97) {
            let mut damaged = file.to_vec();
            damaged[index] ^= 0x55;

            assert!(read(&file[..index]).is_err());
            if let Ok(records) = read(damaged) {
                assert_eq!(records, whole, "byte {index}");
            }
        }
    }
}

#[test]
fn a_formula_without_its_result_in_an_ods_file_is_refused_too() {
    let file = ods_with_keys("Keys", &[r#"<table:table-cell table:formula="of:=1+1"/>"#]);

    assert_refused(file, "row 2, column \"seats\": is a formula whose result");
}

#[test]
fn the_zero_that_a_program_stores_for_a_formula_is_not_believed() {
    assert_refused(
        include_bytes!("uncalculated.xlsx"),
        "column \"refunded\": is a formula whose result",
    );
}

#[test]
fn a_prefix_that_a_format_shows_is_part_of_the_key() {
    for file in [
        &include_bytes!("prefixed.xlsx")[..],
        include_bytes!("prefixed.ods"),
    ] {
        assert_eq!(
            summary(&read(file).unwrap()),
            ["KEY-0012-3456 active 3 - 0"]
        );
    }
}

#[test]
fn a_sheet_that_is_named_for_dead_keys_stops_the_import() {
    assert_refused(
        ods_with_keys("Revoked", &[""]),
        "`Revoked` may mean that keys do not work",
    );
}

#[test]
fn empty_cells_that_calamine_would_make_count_too() {
    let far_right =
        r#"<table:table-cell table:number-columns-repeated="16000"/><table:table-cell/>"#;

    assert_refused(
        ods_with_keys("Keys", &[far_right; 3000]),
        "span more than 4000000 cells",
    );
}
