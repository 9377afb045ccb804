use crate::Selection;

/// How a child is changed after crossover.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Mutation {
    /// Each gene changes with this probability.
    EachGene(f64),
    /// One small change, whatever the length of the genome.
    Once,
}

/// The shape of one generation. Start from [`Settings::default`] or [`Settings::paper`] and set fields.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The members of a generation, the elite included.
    pub population: usize,
    /// How many parents are selected.
    pub parents: usize,
    /// How many of the fittest pass on unchanged, with their scores.
    pub elite: usize,
    /// How many members of each generation are drawn afresh.
    pub immigrants: usize,
    /// How the parents are selected.
    pub selection: Selection,
    /// The probability that a pair of parents is crossed and not just copied.
    pub crossover: f64,
    /// How the children are mutated.
    pub mutation: Mutation,
    /// Whether to drop, unscored, a child that repeats a sibling or a member of the last generation.
    pub distinct: bool,
}

/// Settings that cannot work.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SettingsError {
    /// The elite fills the population, or the immigrants overfill it.
    #[error(
        "a population of {population} has no room for children beside {elite} elite and {immigrants} immigrants"
    )]
    #[non_exhaustive]
    NoRoom {
        /// The size of the population.
        population: usize,
        /// The size of the elite.
        elite: usize,
        /// The number of immigrants.
        immigrants: usize,
    },
    /// A number lies outside its range.
    #[error("the {name} is {value}, but must be {range}")]
    #[non_exhaustive]
    OutOfRange {
        /// Which setting.
        name: &'static str,
        /// Its value.
        value: f64,
        /// The values that it may take.
        range: &'static str,
    },
}

impl Settings {
    /// The settings of He, Kasprzyk, Le and Riabchenko (arXiv 2512.13370), to be run for
    /// [`Limits::paper`](crate::Limits::paper).
    pub fn paper() -> Self {
        Self {
            population: 300,
            parents: 200,
            elite: 30,
            immigrants: 0,
            selection: Selection::StochasticUniversal,
            crossover: 1.0,
            mutation: Mutation::EachGene(0.1),
            distinct: false,
        }
    }

    pub(crate) fn check(&self) -> Result<(), SettingsError> {
        let Self { population, elite, immigrants, .. } = *self;
        if elite >= population || immigrants > population - elite {
            return Err(SettingsError::NoRoom { population, elite, immigrants });
        }
        let within = |name, value: f64, low: f64, high: f64, range| {
            (low..=high).contains(&value).then_some(()).ok_or(SettingsError::OutOfRange {
                name,
                value,
                range,
            })
        };
        within("population", population as f64, 1.0, 1e7, "at most 10,000,000")?;
        within("number of parents", self.parents as f64, 1.0, 1e7, "from 1 to 10,000,000")?;
        within("crossover rate", self.crossover, 0.0, 1.0, "from 0 to 1")?;
        if let Mutation::EachGene(rate) = self.mutation {
            within("mutation rate", rate, 0.0, 1.0, "from 0 to 1")?;
        }
        match self.selection {
            Selection::StochasticUniversal => Ok(()),
            Selection::Tournament(size) => {
                within("tournament size", size as f64, 1.0, 1e7, "from 1 to 10,000,000")
            }
            Selection::Rank(pressure) => within("rank pressure", pressure, 1.0, 2.0, "from 1 to 2"),
        }
    }
}

/// A small population under strong selection, which duplicates cannot take over.
impl Default for Settings {
    fn default() -> Self {
        Self {
            population: 96,
            parents: 64,
            elite: 24,
            immigrants: 8,
            selection: Selection::Tournament(4),
            crossover: 0.3,
            mutation: Mutation::Once,
            distinct: true,
        }
    }
}
