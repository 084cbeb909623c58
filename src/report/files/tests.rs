use super::*;
use crate::board::Side;
use crate::record::tests::Solo;
use crate::rules::Amendment;

const HOSTILE: &str = "</script><b>@everyone [a](https://b) *x* |\n# y";

/// Three maps: the opening, one without W1, and the end.
fn short_battle() -> Record {
    let mut solo = Solo::new();
    let unit = "W1".parse().unwrap();
    solo.ask(|hosted, caller| hosted.amend(caller, Amendment::Remove { unit }));
    solo.resign();
    solo.record()
}

fn frames(gif: &[u8]) -> (usize, Vec<u8>, Vec<gif::Frame<'static>>) {
    let decoder = gif::DecodeOptions::new().read_info(gif).unwrap();
    let (width, palette) = (decoder.width().into(), decoder.global_palette().unwrap().to_vec());
    (width, palette, decoder.into_iter().map(Result::unwrap).collect())
}

#[test]
fn names_stay_text_in_both_pages() {
    let mut record = short_battle();
    record.players[Side::First][0] = HOSTILE.to_owned();
    record.info.title = HOSTILE.to_owned();
    for army in &mut record.info.armies.0 {
        let named = army.units.iter_mut().chain(&mut army.generals).map(|it| &mut it.name);
        named
            .chain(&mut army.groups)
            .chain([&mut army.name])
            .for_each(|it| *it = HOSTILE.to_owned());
    }
    let ReportFiles { html, markdown, .. } =
        ReportFiles::new(&Renderer::new(), &record, USUAL_UPLOAD).unwrap();
    assert_eq!(html.matches("</script>").count(), 1);
    assert!(html.contains("&lt;b&gt;@everyone") && !html.contains("<b>@"));
    for markup in ["<", "@everyone", "[a]", "https://", "*x*", "\n# y"] {
        assert!(!markdown.contains(markup), "{markup} is in {markdown}");
    }
    assert!(markdown.contains("&#60;b&#62;@\u{200b}everyone &#91;a&#93;"));
    let rows = markdown.lines().filter(|line| line.starts_with('|'));
    assert_eq!(rows.map(|row| row.matches('|').count()).collect::<Vec<_>>(), [5; 4]);
}

#[test]
fn the_replay_stores_only_changes_and_they_add_up_to_the_last_map() {
    let (record, renderer) = (short_battle(), Renderer::new());
    let moments = record.moments();
    let traces = traces_of(&record, &moments);
    let scenes = scenes(&record, &moments, &traces);
    let whole = renderer.replay(&scenes, LARGEST_GIF).gif().unwrap();
    let (width, palette, frames_shown) = frames(&whole);
    assert_eq!(frames_shown.len(), 3);
    let last = renderer.draw(&scenes[2], Frame::Whole).into_raw();
    let mut shown = vec![0; last.len() / 3];
    for (index, frame) in frames_shown.iter().enumerate() {
        let mut painted = 0;
        for (row, y) in frame.buffer.chunks(frame.width.into()).zip(usize::from(frame.top)..) {
            for (&place, x) in row.iter().zip(usize::from(frame.left)..) {
                if Some(place) != frame.transparent {
                    (shown[y * width + x], painted) = (place, painted + 1);
                }
            }
        }
        assert!(if index == 0 { painted == shown.len() } else { painted < shown.len() / 10 });
    }
    let colours = shown.iter().flat_map(|&place| &palette[3 * usize::from(place)..][..3]);
    let error: usize = colours.zip(&last).map(|(a, b)| usize::from(a.abs_diff(*b))).sum();
    assert!(error < last.len(), "the colours are out by {error} in {}", last.len());

    let small = renderer.replay(&scenes, whole.len() * 2 / 3).gif().unwrap();
    let (narrower, _, frames_shown) = frames(&small);
    assert!(small.len() <= whole.len() * 2 / 3 && narrower < width && frames_shown.len() == 3);
}
