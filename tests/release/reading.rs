//! The released ways from files to a source, and from a source to a density.

use std::borrow::Cow;

use brenier::picture::{Heavy, ReadOptions, Reader, Source, Volume, Weighing, as_utf8};
use brenier::transport::Density;
use brenier::{Point, Result};

use crate::common::{picture, silhouette};

#[test]
fn a_reader_takes_every_option_and_both_files_and_pixels() -> Result<()> {
    let mut options = ReadOptions::default();
    options.range = vec![0.0, 8.0];
    options.spacing = vec![1.0, 4.0];
    options.memory = Some(1.0);
    options.most_pixels = Some(100_usize);
    let mut reader = Reader::new(options)?;
    reader.add_file("matrix.csv", b"0;2\n4;6".to_vec())?;
    let source: Source = reader.finish()?;
    assert_eq!(source.half_sides::<2>(), Point::from([0.25, 1.0]));
    assert_eq!(source.density::<2>(9.0, Heavy::Light)?.values(), [5.0, 7.0, 1.0, 3.0]);
    let notes: &[String] = source.notes();
    assert!(!notes.is_empty());

    let mut reader = Reader::new(ReadOptions::default())?;
    ["b", "a"].iter().try_for_each(|name| reader.add_picture(name, picture(3, 2, |_, _| [255; 4])))?;
    assert_eq!(reader.finish()?.shape(), [3, 2, 2]);

    let text: Cow<'_, [u8]> = as_utf8(b"\xFF\xFEa\0");
    assert_eq!(*text, *b"a");
    Ok(())
}

#[test]
fn a_source_is_weighed_by_its_tones_or_its_shape() -> Result<()> {
    let source = silhouette(3, 3, |x, y| x.hypot(y) < 0.1);
    let mut weighing = Weighing::default();
    weighing.heavy = Heavy::Dark;
    let by_tone: Density<2> = source.weigh::<2>(&weighing)?;
    assert_eq!(by_tone.values()[3..6], [1.0, 0.0, 1.0]);
    weighing.is_shape = true;
    assert_eq!(source.weigh::<2>(&weighing)?.values()[3..6], [0.0, 1.0, 0.0]);
    assert!(source.looks_like_shape() && Volume::Torus.source().looks_like_shape());
    Ok(())
}
