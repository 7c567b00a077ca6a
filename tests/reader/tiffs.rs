//! What a TIFF's description, resolution and palette say of its values.

use std::io::Cursor;

use brenier::formats::ReadOptions;
use brenier::picture::Source;
use tiff::encoder::{Rational, TiffEncoder};
use tiff::tags::Tag;

use super::{assert_tones, read, read_all};

/// Pages of one row.
#[derive(Default)]
struct Tiff<'a> {
    pages: Vec<Vec<u16>>,
    description: &'a str,
    resolution: Option<[u32; 2]>,
    /// The same for red, green and blue.
    palette: &'a [u16],
    is_negative: bool,
}

impl Tiff<'_> {
    /// With eight bits if those hold the values.
    fn bytes(&self) -> Vec<u8> {
        let mut file = Cursor::new(Vec::new());
        let mut encoder = TiffEncoder::new(&mut file).unwrap();
        let is_deep = self.pages.iter().flatten().any(|&value| value > 255);
        for (index, page) in self.pages.iter().enumerate() {
            let bytes: Vec<_> = page.iter().flat_map(|value| value.to_ne_bytes()).collect();
            let bytes = if is_deep { bytes } else { page.iter().map(|&value| value as u8).collect() };
            let mut tags = encoder.image_directory().unwrap();
            let start = tags.write_data(&bytes[..]).unwrap();
            let photometric = if self.palette.is_empty() { usize::from(!self.is_negative) } else { 3 };
            for (tag, value) in [
                (Tag::ImageWidth, page.len()),
                (Tag::ImageLength, 1),
                (Tag::BitsPerSample, if is_deep { 16 } else { 8 }),
                (Tag::PhotometricInterpretation, photometric),
                (Tag::StripOffsets, start as usize),
                (Tag::StripByteCounts, bytes.len()),
            ] {
                tags.write_tag(tag, value as u32).unwrap();
            }
            if index == 0 {
                tags.write_tag(Tag::ImageDescription, self.description).unwrap();
            }
            for (tag, n) in [Tag::XResolution, Tag::YResolution].into_iter().zip(self.resolution.unwrap_or([1, 1])) {
                tags.write_tag(tag, Rational { n, d: 1 }).unwrap();
            }
            if !self.palette.is_empty() {
                tags.write_tag(Tag::ColorMap, &self.palette.repeat(3)[..]).unwrap();
            }
            tags.finish().unwrap();
        }
        file.into_inner()
    }

    fn read(&self) -> Source {
        read(self.bytes()).unwrap()
    }

    #[track_caller]
    fn assert_values(&self, expected: &[f64]) {
        let mut options = ReadOptions::default();
        let [low, high] = [f64::min, f64::max].map(|pick| expected.iter().copied().reduce(pick).unwrap());
        options.range = vec![low - 1.0, high + 1.0];
        let tones: Vec<_> = expected.iter().map(|value| (value - low + 1.0) / (high - low + 2.0)).collect();
        assert_tones(&read_all(&[("file", &self.bytes())], options).unwrap(), &tones);
    }
}

/// Each page is one pixel, whose value is ten more than its index.
fn stack(pages: u16, description: &str) -> Tiff<'_> {
    Tiff { pages: (0..pages).map(|index| vec![10 + index]).collect(), description, ..Tiff::default() }
}

fn ome(images: &[(&str, &str)]) -> String {
    let image = |(pixels, content): &(&str, &str)| format!("<Image><Pixels {pixels}>{content}</Pixels></Image>");
    format!("<?xml version='1.0'?><OME UUID='own'>{}</OME>", images.iter().map(image).collect::<String>())
}

#[test]
fn imagejs_functions_give_the_measured_values() {
    let (e, ln2) = (std::f64::consts::E, std::f64::consts::LN_2);
    for (function, coefficients, expected) in [
        (0, &[-3.0, 2.0][..], [-1.0, 1.0, 5.0]),
        (1, &[1.0, 0.0, 2.0], [3.0, 9.0, 33.0]),
        (2, &[0.0, -1.0, 0.0, 1.0], [0.0, 6.0, 60.0]),
        (3, &[0.0, 0.0, 0.0, 0.0, 0.5], [0.5, 8.0, 128.0]),
        (4, &[3.0, ln2], [6.0, 12.0, 48.0]),
        (5, &[8.0, -1.0], [8.0, 4.0, 2.0]),
        (6, &[1.0 / ln2, 2.0], [1.0, 2.0, 3.0]),
        (7, &[11.0, 2.0, 2.0, 1.0], [9.0, 6.0, 3.0]),
        (8, &[1.0, 5.0, 2.0, 1.0 / ln2], [0.0, 2.5, 45.0 / 8.0]),
        (9, &[1.0, 2.0, -1.0], [1.0 + 2.0 * ln2, 1.0 + 2.0 * 3_f64.ln(), 1.0 + 2.0 * 5_f64.ln()]),
        (10, &[1.5, 0.5, 3.0, 4.5], [0.0, 0.12, 75.0]),
        (11, &[16.0, ln2, 1.0], [9.0, 5.0, 2.0]),
        (12, &[1.0, 3.0, 2.0, 1.0], [1.0 + 2.0 / e.sqrt(), 3.0, 1.0 + 2.0 / (e * e)]),
        (13, &[16.0, ln2, 1.0], [9.0, 13.0, 16.0]),
        (21, &[], [255.0, 127.5, 63.75].map(f64::log10)),
        (20, &[], [1.0, 2.0, 4.0]),
    ] {
        let lines: String = (0..).zip(coefficients).map(|(index, own)| format!("c{index}={own}\n")).collect();
        let description = &format!("ImageJ=1.54f\ncf={function}\n{lines}vunit=Gray Value");
        Tiff { pages: vec![vec![1, 2, 4]], description, ..Tiff::default() }.assert_values(&expected);
    }
}

#[test]
fn a_calibration_holds_for_any_depth_and_lookup_table_or_is_named() {
    let file = |values: &[u16], description| Tiff { pages: vec![values.into()], description, ..Tiff::default() };
    file(&[31768, 32768, 35768], "ImageJ=1\ncf=0\nc0=-32768.0\nc1=1.0").assert_values(&[-1000.0, 0.0, 3000.0]);
    file(&[1, 2, 4], "ImageJ=1\ncf=0\nc0=-3\nc1=2\nzeroclip=true").assert_values(&[0.0, 1.0, 5.0]);
    let line = || file(&[1, 2, 4], "ImageJ=1\ncf=0\nc0=-3\nc1=2");
    Tiff { palette: &[0x4000; 256], ..line() }.assert_values(&[-1.0, 1.0, 5.0]);
    Tiff { is_negative: true, ..line() }.assert_values(&[-1.0, 1.0, 5.0]);
    Tiff { is_negative: true, ..file(&[0, 204], "ImageJ=1\ncf=21") }.assert_values(&[0.0, 5_f64.log10()]);
    for (description, name) in [("ImageJ=1\ncf=17\nc0=1\nc1=2", "cf=17"), ("ImageJ=1\ncf=2\nc0=1\nc1=2", "cf=2")] {
        let source = file(&[51, 255], description).read();
        assert_tones(&source, &[0.2, 1.0]);
        assert!(source.notes().concat().contains(name), "{:?}", source.notes());
    }
}

#[test]
fn only_the_slices_of_the_first_channel_time_and_position_are_read() {
    let sized = |order: &str| format!("DimensionOrder=\"XY{order}\" SizeZ=\"3\" SizeC=\"2\" SizeT=\"2\"");
    let pair = "DimensionOrder='XYZCT' SizeZ='2' SizeC='2' SizeT='1'";
    let plane = |page: u8, z: u8, c: u8, file: &str| {
        format!("<TiffData IFD='{page}' FirstZ='{z}' FirstC='{c}'><UUID FileName='a b.tif'>{file}</UUID></TiffData>")
    };
    let shuffled = [plane(0, 1, 1, "own"), plane(1, 1, 0, "own"), plane(2, 0, 1, "own"), plane(3, 0, 0, "own")];
    let split = [plane(0, 0, 0, "other"), plane(1, 1, 0, "other"), plane(1, 0, 1, "own"), plane(0, 1, 1, "own")];
    let shaped = |shape: &str, axes: &str| format!("{{\"shape\": [{shape}, 1, 1], \"axes\": \"{axes}YX\"}}");
    for (pages, description, expected, note) in [
        (12, "ImageJ=1\nchannels=2\nslices=3\nframes=2".into(), &[0, 2, 4][..], "2 time points"),
        (4, "ImageJ=1\nimages=4\nframes=4".into(), &[0], "4 time points"),
        (4, "ImageJ=1\nimages=4\nchannels=2\nframes=2".into(), &[0], "2 channels"),
        (3, "ImageJ=1\nimages=3".into(), &[0, 1, 2], "3 pages were"),
        (3, "ImageJ=1\nchannels=2\nslices=3".into(), &[0, 1, 2], "speaks of 6"),
        (12, ome(&[(&sized("ZCT"), "")]), &[0, 1, 2], "2 channels"),
        (12, ome(&[(&sized("CZT"), "<TiffData/>")]), &[0, 2, 4], "2 time points"),
        (12, ome(&[(&sized("TCZ"), "")]).replace("<P", "<ome:P"), &[0, 4, 8], "2 channels"),
        (3, ome(&[("SizeZ='1' SizeC='1' SizeT='3'", "")]), &[0], "3 time points"),
        (3, ome(&[("SizeZ='1' SizeC='1' SizeT='1'", ""); 3]), &[0], "3 positions"),
        (8, ome(&[(pair, "<TiffData IFD='4' PlaneCount='4'/>"), (pair, "<TiffData/>")]), &[4, 5], "2 positions"),
        (4, ome(&[(pair, &shuffled.concat())]), &[3, 1], "2 channels"),
        (2, ome(&[(pair, &split.concat())]), &[1, 0], "speaks of 4"),
        (6, shaped("3, 2", "ZC"), &[0, 2, 4], "2 channels"),
        (6, shaped("2, 3", "CZ"), &[0, 1, 2], "2 channels"),
        (12, shaped("2, 3, 2", "RZT"), &[0, 2, 4], "2 positions"),
        (3, shaped("3", "T"), &[0], "3 time points"),
        (6, shaped("3, 2", "QC"), &[0, 2, 4], "2 channels"),
        (6, "{\"shape\": [2, 3, 1, 1]}".into(), &[0, 1, 2], "2 volumes"),
        (6, shaped("3", "Z"), &[0, 1, 2], "left out"),
        // Slices that were written one at a time.
        (3, "{\"shape\": [1, 1]}".into(), &[0, 1, 2], "3 pages were"),
    ] {
        let source = stack(pages, &description).read();
        assert!(source.notes().concat().contains(note), "{description}: {:?}", source.notes());
        assert_tones(&source, &Vec::from_iter(expected.iter().map(|&page| f64::from(10 + page) / 255.0)));
    }
}

#[test]
fn a_thumbnail_whose_picture_is_lost_is_called_one() {
    let lost = [(Tag::NewSubfileType.to_u16(), 1), (Tag::SubIfd.to_u16(), 1 << 20)];
    let source = read(crate::common::writers::tiff([1, 1, 1], &lost, &[255; 2])).unwrap();
    assert!(source.notes().concat().contains("only a thumbnail"));
}

#[test]
fn oblong_pixels_keep_their_proportions_and_a_print_resolution_changes_nothing() {
    let oblong = ome(&[("PhysicalSizeX='250' PhysicalSizeXUnit='nm' PhysicalSizeY='1'", "")]);
    for (pages, description, resolution, half_sides, note) in [
        (1, "ImageJ=1\nunit=um", [2, 1], [0.5, 1.0, 1.0], "0.5 × 1, as the file says"),
        (1, "ImageJ=1\nunit=mm\nyunit=\\u00B5m", [500, 2], [1.0, 0.25, 1.0], "0.002 × 0.0005"),
        (2, "ImageJ=1\nunit=nm\nzunit=um\nspacing=0.002", [1, 1], [0.25, 0.25, 1.0], "1 × 1 × 2"),
        (1, &oblong, [1, 1], [0.25, 1.0, 1.0], "0.25 × 1"),
        (1, "A fax", [200, 100], [0.5, 1.0, 1.0], "1 × 2"),
        (2, "", [100, 200], [1.0, 0.5, 1.0], "the file gives the first two"),
        (1, "", [300, 300], [1.0; 3], ""),
        (1, "", [300, 299], [1.0; 3], ""),
        (1, "", [300, 1], [1.0; 3], ""),
        (1, "", [0, 2], [1.0; 3], ""),
        (2, "", [300, 300], [1.0; 3], ""),
    ] {
        let source = Tiff { resolution: Some(resolution), ..stack(pages, description) }.read();
        let notes = source.notes().concat();
        assert!((source.half_sides::<3>() - brenier::Point::from(half_sides)).amax() < 1e-12, "{notes}");
        assert!(notes.contains(note) && notes.contains("measures") != note.is_empty(), "{notes}");
    }
    let slice = Tiff { resolution: Some([2, 1]), ..stack(1, "ImageJ=1\nunit=um") }.bytes();
    let slices = read_all(&[("1", &slice), ("2", &slice)], ReadOptions::default()).unwrap();
    assert_eq!(slices.half_sides::<3>(), brenier::Point::from([0.5, 1.0, 1.0]));
}

#[test]
fn a_palette_keeps_its_sixteen_bits_and_one_of_eight_still_reaches_white() {
    for (last, entries, expected) in [
        (65535, [40001, 65280, 65535], [40001.0 / 65535.0, 65280.0 / 65535.0, 1.0]),
        (255, [40001, 65280, 65535], [40001.0 / 65535.0, 65280.0 / 65535.0, 1.0]),
        (255, [0, 204 * 257, 65535], [0.0, 0.8, 1.0]),
        (255, [0, 204 * 256, 65280], [0.0, 0.8, 1.0]),
        (255, [0, 204, 255], [0.0, 0.8, 1.0]),
    ] {
        let mut palette = vec![0; usize::from(last) + 1];
        [palette[0], palette[1], palette[usize::from(last)]] = entries;
        assert_tones(&Tiff { pages: vec![vec![0, 1, last]], palette: &palette, ..Tiff::default() }.read(), &expected);
    }
}
