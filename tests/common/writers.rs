//! Files whose headers say what a test wants, true or not.
#![allow(dead_code, reason = "the benchmark uses only a part")]

pub fn npy(dtype: &str, fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!(
        "{{'descr': '{dtype}', 'fortran_order': {}, 'shape': {shape}, }}\n",
        if fortran { "True" } else { "False" }
    );
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

/// Of unsigned 16-bit values.
pub fn nifti(sizes: &[u16], data: &[u8]) -> Vec<u8> {
    let mut header = vec![0; 352];
    let mut put = |at: usize, bytes: &[u8]| header[at..at + bytes.len()].copy_from_slice(bytes);
    put(0, &348_u32.to_le_bytes());
    put(40, &[sizes.len() as u16].iter().chain(sizes).flat_map(|size| size.to_le_bytes()).collect::<Vec<_>>());
    put(70, &512_u16.to_le_bytes());
    put(76, &[1_f32.to_le_bytes(); 4].concat());
    put(108, &352_f32.to_le_bytes());
    put(344, b"n+1");
    [&header, data].concat()
}

/// Of unsigned 16-bit values.
pub fn nrrd(sizes: &str, encoding: &str, data: &[u8]) -> Vec<u8> {
    [format!("NRRD0004\ntype: ushort\nsizes: {sizes}\nendian: little\nencoding: {encoding}\n\n").as_bytes(), data]
        .concat()
}

/// Grey pages of 16 bits that all have this one strip. `tags` are added to theirs, or replace them.
pub fn tiff([width, height, pages]: [u32; 3], tags: &[(u16, u32)], strip: &[u8]) -> Vec<u8> {
    let own = [(256, width), (257, height), (258, 16), (262, 1), (273, 8), (279, strip.len() as u32)];
    let tags: std::collections::BTreeMap<_, _> = own.iter().chain(tags).copied().collect();
    let mut file = [b"II*\0", &(8 + strip.len() as u32).to_le_bytes(), strip].concat();
    for page in 1..=pages {
        file.extend((tags.len() as u16).to_le_bytes());
        for (tag, value) in &tags {
            file.extend([&tag.to_le_bytes()[..], &[4, 0, 1, 0, 0, 0], &value.to_le_bytes()].concat());
        }
        file.extend(if page < pages { file.len() as u32 + 4 } else { 0 }.to_le_bytes());
    }
    file
}

#[cfg(feature = "decoders")]
pub fn gzip(content: &[u8]) -> Vec<u8> {
    use std::io::Write;
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(content).unwrap();
    packer.finish().unwrap()
}

#[cfg(feature = "decoders")]
pub fn npz(array: &[u8]) -> Vec<u8> {
    use std::io::Write;
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("arr_0.npy", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(array).unwrap();
    archive.finish().unwrap().into_inner()
}
