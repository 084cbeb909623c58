//! Scenarios of any size.

/// Two armies too stubborn to break, each of three groups that are each a row of `stands`.
pub fn drill(columns: usize, rows: usize, stands: usize) -> String {
    let map = format!("{}\n", ". ".repeat(columns)).repeat(rows);
    let mut file = format!("rules = 'proconsul'\ntitle = 'Drill'\n[board]\nmap = '''\n{map}'''\n");
    let last = match stands - 1 {
        column @ ..26 => format!("{}", (b'A' + column as u8) as char),
        column => format!("A{}", (b'A' + (column - 26) as u8) as char),
    };
    for (army, facing, rows) in [('R', "N", [rows - 2, rows - 1, rows]), ('B', "S", [3, 2, 1])] {
        file += &format!("[[army]]\nname = '{army}'\nfacing = '{facing}'\nbreaks_at = '9/10'\n");
        file += "troops = [{ name = 'Foot', category = 'HI', class = 'B', mp = 1, sp = 6, if = 2, bp = 2 }]\n";
        for (group, row) in ['A', 'B', 'C'].into_iter().zip(rows) {
            file += &format!("[[army.group]]\nname = '{group}'\n");
            file +=
                &format!("general = {{ id = 'G{army}{row}', name = 'General', at = 'A{row}' }}\n");
            file += &format!(
                "stands = [{{ id = '{army}{group}1-{army}{group}{stands}', troops = 'Foot', at = 'A{row}-{last}{row}' }}]\n"
            );
        }
    }
    file
}
