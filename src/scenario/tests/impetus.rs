//! What a Basic Impetus scenario adds.

use super::problems;
use crate::board::Side;
use crate::scenario::find;

#[test]
fn blocks_count_twice_and_the_general_raises_the_vd_of_his_unit() {
    // Four legions of 3, cavalry of 2 and 3, and three units of 1: half of 20.
    let position = find("chaeronea").unwrap().battle().position();
    assert_eq!(position.armies[Side::First].breaks_at, 10);
    let block = position.counters.iter().find(|it| it.id.to_string() == "P1").unwrap();
    assert_eq!(block.ranks, [5, 5]);
}

#[test]
fn each_mistake_is_one_problem() {
    let file = find("falkirk").unwrap().text;
    for (from, to, words) in [
        (r#"type = "FL""#, r#"type = "HI""#, "HI"),
        (r#", weapon = "long bow B""#, "", "weapon"),
        ("long bow B", "long bow", "long bow"),
        (r#"arms = "pikes", "#, "", "only pikes form a block"),
        (r#"Wallace", at = "F4""#, r#"Wallace", at = "F3""#, "G2 at F3 is not with a unit"),
        (r#"Wallace", at = "F4""#, r#"Wallace", at = "H4""#, "not with a unit of his group"),
        ("labels =", "defences = [{ at = 'E4', sides = 'all' }]\nlabels =", "no rule for defences"),
        (r#"facing = "N""#, "facing = 'N'\nbreaks_at = '1/3'", "breaks_at"),
    ] {
        assert!(file.contains(from), "{from}");
        let found = problems(file.replacen(from, to, 1));
        assert!(matches!(&found[..], [one] if one.to_string().contains(words)), "{to}: {found:#?}");
    }
}
