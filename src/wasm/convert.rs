//! Plain objects to and from the library's types. `Ts` puts the generated type into the declarations.

use js_sys::{Array, Object, Reflect, Uint8ClampedArray};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::ImageData;

use super::error::{Result, Thrown};
use crate::picture::Picture;

/// Each point is a list of two or three coordinates.
#[derive(Default, Serialize, Deserialize, Tsify)]
pub struct Points(pub Vec<Vec<f64>>);

pub fn from_js<T: Tsify + DeserializeOwned>(value: Ts<T>) -> Result<T> {
    let value = value.js_value();
    let fault_of = |value| serde_wasm_bindgen::from_value::<T>(value).err();
    serde_wasm_bindgen::from_value(value.clone()).map_err(|fault| with_key(fault, &value, &fault_of))
}

type Fault = serde_wasm_bindgen::Error;

/// serde does not say which key has a bad value. It is the one that causes the same fault by itself.
fn with_key(fault: Fault, value: &JsValue, fault_of: &dyn Fn(JsValue) -> Option<Fault>) -> Thrown {
    let words = fault.to_string();
    let is_cause = |key: &JsValue| {
        let alone = Object::new();
        Reflect::get(value, key).and_then(|own| Reflect::set(&alone, key, &own)).is_ok()
            && fault_of(alone.into()).is_some_and(|own| own.to_string() == words)
    };
    let has_keys = value.is_object() && !Array::is_array(value) && !words.contains("missing field");
    let key = has_keys.then(|| Object::keys(value.unchecked_ref::<Object>()).iter().find(is_cause)?.as_string());
    match key.flatten() {
        Some(key) => Thrown::from(fault).about(&key),
        None => fault.into(),
    }
}

/// One sentence for each key that the settings do not have, which is most likely misspelt.
fn on_unknown_keys<T: Tsify + Default + Serialize>(given: &Ts<T>, consequence: &str) -> Vec<String> {
    let keys = |value: &JsValue| -> Vec<String> {
        let keys = value.is_object().then(|| Object::keys(value.unchecked_ref::<Object>()));
        keys.iter().flat_map(Array::iter).filter_map(|key| key.as_string()).collect()
    };
    let known = keys(&to_value(&T::default()).unwrap_or_default());
    let unknown = keys(&given.js_value()).into_iter().filter(|key| !known.contains(key));
    unknown.map(|key| format!("{key:?} is no setting{consequence}. The settings are {}.", known.join(", "))).collect()
}

pub fn notes_on_unknown_keys<T: Tsify + Default + Serialize>(given: &Ts<T>) -> Vec<String> {
    on_unknown_keys(given, ", and was ignored")
}

/// Where there is no report to hold a note.
pub fn refuse_unknown_keys<T: Tsify + Default + Serialize>(given: &Ts<T>) -> Result<()> {
    on_unknown_keys(given, "").first().map_or(Ok(()), |sentence| Err(Thrown::argument(sentence)))
}

/// The variant of an enum that has this name.
pub fn from_name<T: DeserializeOwned>(name: &str) -> Result<T> {
    Ok(serde_wasm_bindgen::from_value(name.into())?)
}

pub fn to_js<T: Tsify + Serialize>(value: &T) -> Result<Ts<T>> {
    Ok(Ts::new_unchecked(to_value(value)?))
}

pub fn to_value(value: &impl Serialize) -> Result<JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

pub fn to_image_data(picture: &Picture) -> Result<ImageData> {
    // A copy, because `ImageData` refuses shared memory.
    let bytes = Uint8ClampedArray::from(picture.pixels().as_flattened());
    ImageData::new_with_js_u8_clamped_array(&bytes, picture.width() as u32)
        .map_err(|_| Thrown::argument("this JavaScript engine cannot make an ImageData"))
}

pub fn from_image_data(image: &ImageData) -> Result<Picture> {
    Ok(Picture::new(image.width() as usize, image.height() as usize, image.data().0)?)
}
