//! From bytes in any encoding to UTF-8.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::rc::Rc;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use domain::transfer::{FileFlaw, Source};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::flaw;
use crate::limits::excerpt;

const SAVE_AS_CSV: &str = "in your spreadsheet, choose Save As and then .xlsx or CSV UTF-8";

/// The first bytes of files that are often given in place of CSV.
const NOT_TEXT: [(&[u8], &str); 5] = [
    (
        b"\xD0\xCF\x11\xE0",
        "an old Excel workbook (.xls), or one with a password",
    ),
    (b"%PDF", "a PDF"),
    (b"\x1F\x8B", "a compressed archive"),
    (b"\xFF\xFE\0\0", "UTF-32 text"),
    (b"\0\0\xFE\xFF", "UTF-32 text"),
];

const DELIMITERS: &[u8] = b",;\t|";

#[derive(Clone)]
struct Shared(Rc<RefCell<Box<dyn Source>>>);

impl Read for Shared {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.borrow_mut().read(buffer)
    }
}

pub(crate) struct Text {
    source: Shared,
    encoding: &'static Encoding,
    /// A legacy code page says nothing about itself, so it can only be guessed.
    pub(crate) is_guessed: bool,
    /// Present if this was written from a workbook's sheet, so that its cells are exact.
    pub(crate) sheet_name: Option<String>,
    pub(crate) warnings: Vec<String>,
}

impl Text {
    fn of_utf8(source: Box<dyn Source>) -> Self {
        Self {
            source: Shared(Rc::new(RefCell::new(source))),
            encoding: UTF_8,
            is_guessed: false,
            sheet_name: None,
            warnings: Vec::new(),
        }
    }

    /// The CSV that was written from a workbook's sheet.
    pub(crate) fn of_sheet(csv: File, name: String) -> Self {
        Self {
            sheet_name: Some(name),
            ..Self::of_utf8(Box::new(csv))
        }
    }

    pub(crate) fn open(source: Box<dyn Source>, named: Option<&str>) -> Result<Self, FileFlaw> {
        let mut text = Self::of_utf8(source);

        let head = start_of(text.bytes()?)?;
        if let Some((_, what)) = NOT_TEXT.iter().find(|(start, _)| head.starts_with(start)) {
            return Err(flaw(
                None,
                format!("this is {what}, not CSV; {SAVE_AS_CSV}"),
            ));
        }

        let named = match named {
            Some(name) => Some(encoding_named(name)?),
            None => None,
        };
        let marked = Encoding::for_bom(&head).map(|(encoding, _)| encoding);
        text.encoding = marked
            .or(named)
            .or_else(|| unmarked_utf16(&head))
            .unwrap_or(UTF_8);

        check_is_no_markup(&String::from_utf8_lossy(&start_of(text.reader()?)?))?;

        if text.encoding == UTF_8
            && let Some(code_page) = text.code_page(marked.or(named).is_some())?
        {
            text.encoding = code_page;
            text.is_guessed = true;
            text.warnings.push(format!(
                "the file is not UTF-8 and was read as {}; if names look wrong, name another with \
                 --encoding",
                code_page.name(),
            ));
        }

        Ok(text)
    }

    /// The text from its start.
    pub(crate) fn reader(&self) -> Result<impl BufRead + use<>, FileFlaw> {
        let decoder = DecodeReaderBytesBuilder::new()
            .encoding(Some(self.encoding))
            .strip_bom(true)
            .build(self.bytes()?);
        Ok(BufReader::with_capacity(1 << 16, decoder))
    }

    pub(crate) fn is_sheet(&self) -> bool {
        self.sheet_name.is_some()
    }

    /// The delimiters that it may have.
    pub(crate) fn delimiters(&self) -> &'static [u8] {
        if self.is_sheet() { b"," } else { DELIMITERS }
    }

    pub(crate) fn has_line_break(&self) -> Result<bool, FileFlaw> {
        for byte in self.reader()?.bytes() {
            if matches!(byte.map_err(unreadable)?, b'\n' | b'\r') {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn bytes(&self) -> Result<Shared, FileFlaw> {
        self.source.0.borrow_mut().rewind().map_err(unreadable)?;
        Ok(self.source.clone())
    }

    /// The likeliest code page, unless all of the file is UTF-8.
    fn code_page(&self, claims_utf8: bool) -> Result<Option<&'static Encoding>, FileFlaw> {
        let mut reader = BufReader::new(self.bytes()?);
        let mut line = Vec::new();
        let mut sample = Vec::new();

        let mut row = 1;
        let mut good_rows = 0;
        let mut bad_rows = 0;
        let mut first_bad = None;

        // A long line is taken in pieces, so that no file has to fit in memory.
        while reader
            .by_ref()
            .take(1 << 20)
            .read_until(b'\n', &mut line)
            .map_err(unreadable)?
            > 0
        {
            let mut checked = line.len();
            match str::from_utf8(&line) {
                Ok(text) => good_rows += u64::from(!text.is_ascii()),
                Err(cut) if cut.error_len().is_none() && line.len() >= 1 << 20 => {
                    checked = cut.valid_up_to()
                }
                Err(_) => {
                    bad_rows += 1;
                    first_bad.get_or_insert(row);
                    if sample.len() < 1 << 18 {
                        sample.extend(line.iter().take(1 << 18));
                    }
                }
            }

            row += u64::from(line.ends_with(b"\n"));
            line.drain(..checked);
        }

        if first_bad.is_none() {
            return Ok(None);
        }

        if claims_utf8 || good_rows * 2 > bad_rows {
            return Err(flaw(
                first_bad,
                format!("this is not UTF-8, although the rest of the file is; {SAVE_AS_CSV}"),
            ));
        }

        Ok(Some(guess(&sample)))
    }
}

fn start_of(reader: impl Read) -> Result<Vec<u8>, FileFlaw> {
    let mut start = Vec::new();
    reader
        .take(4096)
        .read_to_end(&mut start)
        .map_err(unreadable)?;
    Ok(start)
}

fn check_is_no_markup(start: &str) -> Result<(), FileFlaw> {
    let start = start.trim_start().to_ascii_lowercase();
    let first_line = start.lines().next().unwrap_or_default();

    // A key may be a GUID in braces, but has no quote or bracket right after its first.
    let is_json = start
        .strip_prefix(['{', '['])
        .is_some_and(|rest| rest.trim_start().starts_with(['"', '{', '}', ']']));

    let cause = if is_json {
        "this is JSON, not CSV; send the file's own text".to_owned()
    } else if start.starts_with("{\\rtf") {
        "this is rich text (RTF), not CSV; save it as plain text".to_owned()
    } else if start.starts_with("<?xml") {
        format!("this is an XML workbook, not CSV; {SAVE_AS_CSV}")
    } else if start.starts_with("<!")
        || (first_line.starts_with('<') && start.contains("</"))
        || start.starts_with("<html")
    {
        "this is a web page (HTML), not CSV; download the file again, while signed in".to_owned()
    } else if start.starts_with("--") && start.contains("content-disposition:") {
        "this is a form's upload, not CSV; with curl, use -F or --data-binary, and set no Content-Type".to_owned()
    } else {
        return Ok(());
    };
    Err(flaw(None, cause))
}

fn encoding_named(name: &str) -> Result<&'static Encoding, FileFlaw> {
    Encoding::for_label(name.as_bytes()).ok_or_else(|| {
        let cause = format!(
            "`{}` is not a known encoding; try windows-1252, macintosh or shift_jis",
            excerpt(name)
        );
        flaw(None, cause)
    })
}

fn guess(sample: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, true);
    let guessed = detector.guess(None, Utf8Detection::Deny);

    // Several code pages agree on most Western letters. Then the commonest is the one to name.
    if guessed.decode(sample).0 == WINDOWS_1252.decode(sample).0 {
        WINDOWS_1252
    } else {
        guessed
    }
}

/// In UTF-16, every second byte of ASCII text is zero.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let zeros = |offset| {
        head.iter()
            .skip(offset)
            .step_by(2)
            .filter(|byte| **byte == 0)
            .count()
    };

    if zeros(1) * 4 > head.len() {
        Some(UTF_16LE)
    } else if zeros(0) * 4 > head.len() {
        Some(UTF_16BE)
    } else {
        None
    }
}

pub(crate) fn unreadable(error: io::Error) -> FileFlaw {
    flaw(None, format!("the file cannot be read: {error}"))
}
