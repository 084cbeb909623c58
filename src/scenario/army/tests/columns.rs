//! Columns go by their headers.

use super::*;

#[test]
fn headings_may_be_spelt_out_abbreviated_or_italian() {
    let forms = [
        "Nome;Quantità;Tipo;Impeto;Movimento;VBU;VD;Note\nGalli;due;FL;4;8;5;2;impetuosi",
        "Name,No.,Troop type,M - Movement,Basic Unit Value (VBU),Impetus I,Demoralisation value,Impetuous?\nGalli,Two,FL,8,5,4,2,TRUE",
        "Name|Nr|Type|M|VBU|I|VD|Impetuous|Pilum|Painted by\nGalli|2|FL|8|5|4|2|x||Bob",
        "Name Type Move (M) VBU Impetus bonus VD Nr General Impetuous\nGalli FL 8 5 4 2 2 no yes",
        "Name,Nr,Type,M,VBU,I,VD,Notes\n\"Galli\n\",2,FL,8,5,4,2,\"\nimpetuous\"",
    ];
    all_read_as(Impetus, 2, "Galli: FL, M 8, VBU 5, I 4, VD 2, impetuous", &forms);
    assert!(
        warnings(forms[2], Impetus)
            .contains("line 1: Lictor does not use the column \"Painted by\"")
    );
    let wrg = "Name,Figures,Type,Regular,Weapon,Shield\nCretans,9,LI,no,B,no";
    assert_eq!(units(wrg, Wrg), units("Cretans, 9 LI, barbarian, D, bow, shieldless", Wrg));
}

#[test]
fn a_last_column_of_counts_or_prices_is_not_a_range() {
    for (last, count) in [("Qty", 3), ("Pts", 1)] {
        let text =
            format!("Unit Cat MP SP IF 2H 3H Break Points {last}\nGuards A CS, HI 1 6 2 2 3");
        all_read_as(Proconsul, count, "Guards: HI, class A, MP 1, SP 6, IF 2, BP 2", &[&text]);
    }
}

#[test]
fn a_line_with_no_units_is_left_out_and_named() {
    let text = "Name,Nr,Type,M,VBU,I,VD\nA,2,CP,8,7,4,3\nLevy,,FP,5,2,1,1\nSerfs,0,FP,5,2,1,1\nMob,none,FP,5,2,1,1";
    assert_eq!(units(text, Impetus).len(), 2);
    let said = warnings(text, Impetus);
    assert!(
        ["Levy", "Serfs", "Mob"]
            .iter()
            .all(|name| said.contains(&format!("\"{name}\" was left out"))),
        "{said}"
    );
    assert_eq!(
        units("Name,Nr,Type,M,VBU,I,VD\nLevy,,FP,5,2,1,1\nSerfs,,FP,5,2,1,1", Impetus).len(),
        2
    );
}
