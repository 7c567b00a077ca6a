use super::{assert_tones, read, tones};

const MATRIX: [[f64; 4]; 4] =
    [[0.0, 12.5, 1250.0, 7.0], [2000.0, 0.25, 3.0, 1.125], [40.0, 0.0, 999.0, 1000.5], [5.0, 6.0, 0.0, 0.0]];

fn saved(separator: &str, cell: impl Fn(f64) -> String) -> Vec<String> {
    MATRIX.map(|row| row.map(&cell).join(separator)).into()
}

/// With the marks of thousands and of decimals.
fn grouped(value: f64, thousands: &str, decimal: &str) -> String {
    let digits = value.to_string().replace('.', decimal);
    if value < 1000.0 { digits } else { format!("{}{thousands}{}", &digits[..1], &digits[1..]) }
}

#[test]
fn a_matrix_is_the_same_however_it_was_saved() {
    let plain = saved(",", |value| value.to_string());
    let text = plain.join("\n");
    let labelled = |label: &dyn Fn(usize) -> String| -> String {
        plain.iter().enumerate().map(|(row, line)| format!("{},{line}\n", label(row))).collect()
    };
    let texts = [
        text.clone(),
        format!("\u{feff}{}\r\n\r\n", plain.join("\r\n")),
        plain.join("\r"),
        plain.join(",\n") + ",",
        plain.join("\n\n"),
        plain.join("\n,,,\n"),
        format!("Run 3, second try\n\nA,B,C,D\n{text}\n\nExported by the lab"),
        format!("2024,,,\n,,,\n{text}\n,,,\n,,,"),
        format!("a,b,c,d\n-,-,-,-\n{text}"),
        format!("a,b,c,d,remark\n{},checked", plain.join(",\n")),
        labelled(&|row| format!("left,row {row}")),
        format!("BMI,age,height,weight\n{text}"),
        format!("# 4 4\n{text}\n% the end"),
        format!("0,1,2,3\n{text}"),
        format!(",0,1,2,3\n{}", labelled(&|row| row.to_string())),
        format!("y\\x,0.5,1.5,3,9\n{}", labelled(&|row| (10 - row * row).to_string())),
        format!("\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n{}", labelled(&|row| format!("\"{}\"", row + 1))),
        format!("name,a,b,c,d\n{}Total,2045,18.75,2252,1008.625", labelled(&|row| format!("row {row}"))),
        labelled(&|_| String::new()),
        format!("[[{}]]", saved(", ", |value| value.to_string()).join("],\n [")),
        format!("sep=;\n{}", saved(";", |value| grouped(value, "", ",")).join("\n")),
        saved(";", |value| grouped(value, ".", ",")).join("\n"),
        saved(";", |value| grouped(value, "\u{202f}", ",")).join("\n"),
        saved(";", |value| grouped(value, "'", ".")).join("\n"),
        saved("\t", |value| grouped(value, " ", ",")).join("\n"),
        saved(" ", |value| grouped(value, "", ",")).join("\n"),
        saved(",", |value| format!("\"{}\"", grouped(value, ",", "."))).join("\n"),
        saved(",", |value| format!("\"{}\"", grouped(value, "", ","))).join("\n"),
        saved(" | ", |value| format!("{}%", 100.0 * value)).join("\n"),
        saved("", |value| format!("{value:12.3}")).join("\n"),
        saved("  ", |value| format!("{value:.6E}").replace('E', "D")).join("\n"),
    ];
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin = [b"Gr\xF6\xDFe\n", text.as_bytes()].concat();
    for file in texts.map(String::into_bytes).into_iter().chain([utf16, latin]) {
        let shown = String::from_utf8_lossy(&file);
        let source = read(&file).unwrap_or_else(|error| panic!("{shown}\n{error}"));
        assert_eq!(source.shape(), [4, 4, 1], "{shown}");
        assert_tones(&source, &MATRIX.concat().iter().map(|value| value / 2000.0).collect::<Vec<_>>());
    }
}

#[test]
fn empty_cells_are_missing_values_and_a_ramp_keeps_its_first_row() {
    let source = read("1,,2\n,,\n#N/A,4,NaN").unwrap();
    assert_tones(&source, &[0.25, 0.0, 0.5, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0]);
    let ramp = read("0 1 2 3\n1 2 3 4\n2 3 4 5\n3 4 5 6").unwrap();
    assert_eq!(tones(&ramp, Default::default()).len(), 16);
}

#[test]
fn what_is_ambiguous_or_wrong_is_named_with_its_place() {
    for (text, cause) in [
        ("7;1,234\n999;2,500", "\"1,234\" in line 1, column 2 may have decimals or thousands"),
        ("7\t1.234\n999\t2.500", "may have decimals or thousands"),
        ("1\t2\t3\n4\tabout 5\t6\n7\t8\t9", "\"about 5\" in line 2"),
        ("0.5;1\n2;0,5", "mixes decimal marks"),
        ("0,5,1,25\n0,05,2,5", "\"05\" in line 2, column 2 suggests"),
        ("0,5,1,2\n3,4,5\n6,7,8", "save it with semicolons"),
        ("1 2 3\n4 5 6\n7", "line 2 has 3 cells, and line 3 has 1"),
        ("1,2,3\r\n\r\n4,5O,6\r\n7,8,9", "\"5O\" in line 3, column 2"),
        ("x,y,value\n0,0,5\n0,1,6\n1,0,7", "list of points"),
        ("Dear reader, this is a letter.", "not a picture"),
    ] {
        let message = read(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
