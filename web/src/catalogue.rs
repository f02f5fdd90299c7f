//! The instruments as the page lists them, before any is downloaded.

use station::Model;

use crate::instrument::Instrument;
use crate::parts::{Part, part};
use crate::{disomat, microtech, pd3230, phase, pr5211};

pub(crate) struct Listed {
    /// Its model's name, which is also the page's fragment.
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    /// One sentence.
    pub(crate) purpose: &'static str,
    pub(crate) has_real_line: bool,
    pub(crate) cards: Part<&'static Instrument>,
}

pub(crate) static INSTRUMENTS: [Listed; 5] = [
    Listed {
        name: "pr5211",
        title: "PR 5211",
        purpose: "A transmitter that weighs a hopper, and fills it by its limits.",
        has_real_line: true,
        cards: part!(pr5211, &'static Instrument, &pr5211::INSTRUMENT),
    },
    Listed {
        name: "microtech",
        title: "Micro-Tech 2000",
        purpose: "An integrator that totals what a belt carries, and loads trucks.",
        has_real_line: true,
        cards: part!(microtech, &'static Instrument, &microtech::INSTRUMENT),
    },
    Listed {
        name: "phase",
        title: "PhaseController",
        purpose: "A batch controller that doses a recipe on two scales.",
        has_real_line: true,
        cards: part!(phase, &'static Instrument, &phase::INSTRUMENT),
    },
    Listed {
        name: "disomat",
        title: "DISOMAT",
        purpose: "A terminal that weighs, doses by sort, prints and keeps legal records.",
        has_real_line: true,
        cards: part!(disomat, &'static Instrument, &disomat::INSTRUMENT),
    },
    Listed {
        name: "pd3230",
        title: "PD 3230",
        purpose: "A P-NET transmitter for hoppers and belts, whose calculator doses by itself.",
        has_real_line: false,
        cards: part!(pd3230, &'static Instrument, &pd3230::INSTRUMENT),
    },
];

impl PartialEq for Listed {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Listed {
    pub(crate) fn find(name: &str) -> Option<&'static Self> {
        INSTRUMENTS.iter().find(|listed| listed.name == name)
    }

    pub(crate) fn model(&self) -> &'static Model {
        Model::find(self.name).expect("every instrument has a model")
    }
}
