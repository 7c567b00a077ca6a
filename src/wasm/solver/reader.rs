use js_sys::Uint8Array;
use tsify::Ts;
use wasm_bindgen::prelude::*;
use web_sys::ImageData;

use super::source::{FileHeader, Source};
use crate::formats::colour_space::ColourSpace;
use crate::formats::format::Format;
use crate::formats::npy::{ArrayHeader, Axes};
use crate::formats::raster::{Layout, Raster};
use crate::formats::{self, ReadOptions};
use crate::wasm::convert::{from_image_data, from_js, notes_on_unknown_keys, to_js};
use crate::wasm::decoded::Decoded;
use crate::wasm::error::{Result, Thrown};

/// The header of a picture that the browser should decode, or nothing if the file is for the decoders.
/// Throws if neither can open it.
#[wasm_bindgen(js_name = headerForBrowser)]
pub fn header_for_browser(file: &[u8]) -> Result<Option<Ts<FileHeader>>> {
    Format::of(file)?.for_browser(file).map(|header| to_js(&FileHeader::from(header))).transpose()
}

/// Whether a picture that browsers decode has a colour profile, which `decode` applies as the command line does.
#[wasm_bindgen(js_name = hasColourProfile)]
pub fn has_colour_profile(file: &[u8]) -> bool {
    formats::Header::read(file).is_ok_and(|header| ColourSpace::of(&header.format, file).is_some())
}

/// Makes a `Source` of one file or of several slices, as the command line does.
#[wasm_bindgen]
pub struct Reader {
    reader: Option<formats::Reader>,
    options: ReadOptions,
    notes: Vec<String>,
}

#[wasm_bindgen]
impl Reader {
    #[wasm_bindgen(constructor)]
    pub fn new(options: Ts<ReadOptions>) -> Result<Self> {
        let notes = notes_on_unknown_keys(&options);
        let options = from_js(options)?;
        Ok(Self { reader: Some(formats::Reader::new(options.clone())?), options, notes })
    }

    /// Adds pixels that the browser decoded, with a note if something was done to them.
    #[wasm_bindgen(js_name = addImage)]
    pub fn add_image(&mut self, name: &str, image: &ImageData, note: Option<String>) -> Result<()> {
        self.notes.extend(note);
        self.add(name, from_image_data(image)?.into())
    }

    /// Adds the bytes of an array, which is read as a `.npy` file of it would be, except that no number marks a
    /// missing value. `dtype` is NumPy's name for its numbers, such as "<f4".
    #[wasm_bindgen(js_name = addArray)]
    pub fn add_array(&mut self, name: &str, bytes: &Uint8Array, dtype: &str, shape: &[u32]) -> Result<()> {
        let header = ArrayHeader::new(dtype, shape.iter().map(|&count| count.into()).collect());
        let (number, count, length) = (header.number()?, header.count()?, bytes.length() as usize);
        if count == 0 || count * number.bytes() != length {
            return Err(Thrown::argument(format!("{length} bytes of {dtype} do not fill the shape {shape:?}")));
        }
        let layout = Layout { may_have_marks: false, ..Axes::of(&header, &self.options)?.layout(number) };
        // Before the copy, because a module's memory never shrinks.
        let of_source = self.options.bytes_of_source(layout.voxels() as f64, number.bytes() > 1);
        self.options.check_memory(length as f64 + of_source)?;
        self.add(name, Raster { layout, bytes: bytes.to_vec() })
    }

    /// Adds what `decode` of the decoders returned.
    #[wasm_bindgen(js_name = addDecoded)]
    pub fn add_decoded(&mut self, name: &str, decoded: Ts<Decoded>) -> Result<()> {
        let Decoded { layout, bytes } = from_js(decoded)?;
        self.add(name, Raster { layout, bytes: bytes.to_vec() })
    }

    /// Moves the files into a source.
    pub fn finish(&mut self) -> Result<Source> {
        Ok(Source(self.reader.take().ok_or_else(finished)?.finish()?))
    }

    /// The same for a smaller copy of a picture, which gets the exact proportions of the picture itself.
    #[wasm_bindgen(js_name = finishCopy)]
    pub fn finish_copy(&mut self, width: usize, height: usize) -> Result<Source> {
        Ok(Source(self.finish()?.0.standing_for([width, height])?))
    }

    fn add(&mut self, name: &str, mut raster: Raster) -> Result<()> {
        raster.layout.notes.append(&mut self.notes);
        Ok(self.reader.as_mut().ok_or_else(finished)?.add_raster(name, raster)?)
    }
}

fn finished() -> Thrown {
    Thrown::argument("this reader has finished; make a new one")
}
