//! From the tokens of a running model to series.

use std::collections::BTreeMap;

use deferent::model::Token;

use super::axis::Spacing;
use super::thin::{CELLS, Thinner};
use super::{Chart, Frame, Panel, Series, check_panel_count};

/// What a model's plotters have received: a panel for each plotter, and a series for each of its channels.
#[derive(Default)]
pub struct Recording {
    plotters: Vec<Plotter>,
}

struct Plotter {
    path: String,
    channels: BTreeMap<usize, Thinner>,
    /// Whether `xInit` and `xUnit` have left each token at the number of its iteration.
    counts_iterations: bool,
}

impl Recording {
    /// Keeps a token if it is a plotter's, and says whether it was.
    pub fn take(&mut self, token: &Token) -> Result<bool, String> {
        let Some(x) = token.x() else { return Ok(false) };
        let plotter = self.plotter(token.path())?;
        plotter.counts_iterations &= x == token.iteration() as f64;
        let channel = plotter.channels.entry(token.channel());
        let y = token.value().to().unwrap_or(f64::NAN);
        channel.or_insert_with(|| Thinner::new(CELLS, Spacing::Linear)).push([x, y]);
        Ok(true)
    }

    fn plotter(&mut self, path: &str) -> Result<&mut Plotter, String> {
        let count = self.plotters.len();
        let position = self.plotters.iter().position(|plotter| plotter.path == path).unwrap_or(count);
        if position == count {
            check_panel_count(count + 1)?;
            self.plotters.push(Plotter {
                path: path.to_owned(),
                channels: BTreeMap::new(),
                counts_iterations: true,
            });
        }
        Ok(&mut self.plotters[position])
    }

    pub fn into_chart(self) -> Result<Chart, String> {
        if self.plotters.is_empty() {
            return Err("no token reached a plotter".to_owned());
        }
        Chart::new(self.plotters.into_iter().map(Plotter::into_panel).collect())
    }
}

impl Plotter {
    fn into_panel(self) -> Panel {
        let Self { path, channels, counts_iterations } = self;
        let is_alone = channels.len() == 1;
        let series = channels.into_iter().map(|(channel, thinner)| Series {
            label: if is_alone { path.clone() } else { format!("{path}:{channel}") },
            points: thinner.finish(),
        });
        let (name, spacing) =
            if counts_iterations { ("iteration", Spacing::Whole) } else { ("x", Spacing::Linear) };
        Panel {
            frame: Frame { x_name: name.to_owned(), spacing, ..Frame::default() },
            series: series.collect(),
        }
    }
}
