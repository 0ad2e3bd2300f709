//! The published rows of the paper's tables, as snapshots.

use diagwalk_poly::Control;
use diagwalk_tests::tables;

#[test]
fn the_tables_agree_with_the_paper() {
    for table in tables::all() {
        let mut lines = vec![table.title.to_string(), tables::heading()];
        for d in table.published {
            let row = (table.row)(d, &Control::new()).unwrap();
            assert!(row.agrees, "{}: {}", table.title, row.text(d, false));
            lines.push(row.text(d, false));
        }
        insta::assert_snapshot!(table.name, lines.join("\n"));
    }
}
