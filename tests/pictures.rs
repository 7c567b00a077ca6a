//! From pixels to densities.

use brenier::picture::{Heavy, Picture, Source};

use crate::common::writers::npy;

fn tones(source: &Source) -> Vec<f64> {
    source
        .density::<3>(2.0, Heavy::Light)
        .unwrap()
        .values()
        .iter()
        .map(|value| ((value - 1.0) * 1e4).round() / 1e4)
        .collect()
}

#[test]
fn the_density_follows_luma_and_alpha_with_y_up() {
    let pixels = [[255, 255, 255, 255], [0, 255, 0, 255], [0, 0, 0, 255], [0, 0, 0, 51]];
    let source = Source::new(vec![Picture::new(2, 2, pixels.concat()).unwrap()]).unwrap();
    for (heavy, expected) in [(Heavy::Light, [1.0, 1.0, 11.0, 8.152]), (Heavy::Dark, [11.0, 3.0, 1.0, 3.848])] {
        let density = source.density::<2>(11.0, heavy).unwrap();
        assert!(
            density.values().iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-9),
            "{density:?}"
        );
    }
}

#[test]
fn arrays_of_every_layout_give_the_same_volume() {
    let expected = [0.2, 0.0, 0.6, 0.4, 1.0, 0.8];
    let floats = |values: [f64; 6]| values.map(f64::to_be_bytes).concat();
    for bytes in [
        npy("|u1", false, "(3, 2, 1)", &[0, 51, 102, 153, 204, 255]),
        npy("|u1", true, "(3, 2, 1)", &[0, 102, 204, 51, 153, 255]),
        npy(">f8", false, "(3, 2, 1)", &floats([0.0, 0.2, 0.4, 0.6, 0.8, 1.0])),
        npy("<i2", false, "(3, 2, 1)", &[-1000_i16, -600, -200, 200, 600, 1000].map(i16::to_le_bytes).concat()),
    ] {
        assert_eq!(tones(&Source::from_npy(&bytes).unwrap()), expected);
    }
}

#[test]
fn a_header_is_read_however_a_writer_spells_it() {
    let file = |version: u8, header: &str| {
        let length = (header.len() as u32).to_le_bytes();
        [b"\x93NUMPY", &[version, 0][..], &length[..if version == 1 { 2 } else { 4 }], header.as_bytes(), &[0, 51]]
            .concat()
    };
    for bytes in [
        file(1, "{'descr':'<u1','fortran_order':False,'shape':(1,2)}"),
        file(2, "{ 'shape': (1L, 2L, ), 'fortran_order': True, 'descr': '|u1', }   \n"),
        file(3, r#"{"fortran_order": False, "shape": [1, 2], "descr": "|u1"}"#),
    ] {
        assert_eq!(tones(&Source::from_npy(&bytes).unwrap()), [0.0, 0.2]);
    }
    for bytes in [
        file(4, "{'descr': '|u1', 'fortran_order': False, 'shape': (1, 2)}"),
        file(1, "{'descr': '|u1', 'shape': (1, 2)}"),
        file(1, "{'descr': '|u1', 'fortran_order': 0, 'shape': (1, 2)}"),
        file(1, "{'descr': '|u1', 'fortran_order': False, 'shape': (1, -2)}"),
        file(1, "{'descr': '|u1', 'fortran_order': False, 'shape': (1, 2)"),
    ] {
        assert!(Source::from_npy(&bytes).unwrap_err().to_string().contains("unreadable header"));
    }
}

#[test]
fn a_bad_array_is_refused_with_its_fault() {
    for (bytes, fault) in [
        (npy("|u1", false, "(2, 2, 2)", &[0; 7]), "cut short"),
        (npy("|u1", false, "(8,)", &[0; 8]), "axes"),
        (npy("|u1", false, "(0, 4, 4)", &[]), "empty"),
        (npy("|u1", false, "(9000, 9000, 9000)", &[]), "limit"),
        (npy("<c8", false, "(1, 1)", &[0; 8]), "astype"),
        (npy("<f4", false, "(1, 1)", &f32::NAN.to_le_bytes()), "finite"),
    ] {
        assert!(Source::from_npy(&bytes).unwrap_err().to_string().contains(fault), "{fault}");
    }
}
