//! Figure 8: what one consistency step leaves of each problem, as a box and as an octagon.

use anyhow::{Result, ensure};
use boxwood::contract::{Context, Outcome};
use boxwood::domain::{AbstractDomain, Boxes, Octagon, Octagons, volume};
use boxwood::{Arithmetic, Interval, Model, Solver};

use crate::reproduce::lab::Lab;
use crate::reproduce::runs::Problem;
use crate::table::{Table, figure};

// Pixels.
const PANEL: f64 = 190.0;
const MARGIN: f64 = 12.0;
const TITLE: f64 = 22.0;

/// The solutions are drawn as a paving with pieces of about this many pixels.
const GRAIN: f64 = 1.5;

pub fn figure_8(lab: &mut Lab, problems: &[Problem]) -> Result<()> {
    let mut table = Table::new(["problem", "area of the box", "area of the octagon", "ratio"]);
    let (mut panels, mut ratios) = (String::new(), Vec::new());
    for (index, problem) in problems.iter().enumerate() {
        let model = boxwood::format::read(problem.text.as_bytes(), &problem.name)?.into_model();
        let mut boxes = Boxes::new(&model, Arithmetic::best());
        let hull = one_step(&mut boxes, &model)?;
        let hull = boxes.bounds(&hull);
        let octagon = one_step(&mut Octagons::new(&model, Arithmetic::best()), &model)?;

        let areas = [volume(hull, &[]).hi(), octagon.volume().hi()];
        let ratio = areas[1] / areas[0];
        table.row([problem.name.clone(), figure(areas[0]), figure(areas[1]), figure(ratio)]);
        ratios.push(ratio);
        panels += &panel(index as f64 * PANEL, &problem.name, &model, hull, &octagon)?;
    }
    let method = "One contraction of [−50, 50]², with no split. The paper gives pictures only.";
    lab.table("figure-8", "Figure 8: one consistency step", method, &table)?;

    let (width, height) = (problems.len() as f64 * PANEL, PANEL + TITLE);
    let svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" font-size=\"13\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n{panels}</svg>\n"
    );
    let caption = "The solutions in grey, the box dashed in blue, and the octagon in orange.";
    lab.figure("figure-8", caption, svg)?;
    let largest = ratios.iter().copied().fold(0.0, f64::max);
    lab.claim(
        "On every problem, octagonal consistency is more precise than HC4",
        largest < 1.0,
        format!("the octagon has at most {} of the area of the box", figure(largest)),
    );
    Ok(())
}

fn one_step<D: AbstractDomain>(domain: &mut D, model: &Model) -> Result<D::Element> {
    let mut element = domain.enclose(&model.domain());
    let outcome = domain.contract(&mut element, &mut Context::new());
    ensure!(outcome == Outcome::Kept, "the problem has no solution");
    Ok(element)
}

fn panel(
    left: f64,
    name: &str,
    model: &Model,
    hull: &[Interval],
    octagon: &Octagon,
) -> Result<String> {
    let scale = (PANEL - 2.0 * MARGIN) / hull[0].width().max(hull[1].width());
    let polygon = |corners: &[[f64; 2]]| {
        let pixels = corners.iter().map(|[x, y]| {
            let across = left + PANEL / 2.0 + (x - hull[0].mid()) * scale;
            format!("{across:.1} {:.1}", TITLE + PANEL / 2.0 - (y - hull[1].mid()) * scale)
        });
        format!("M{}z", pixels.collect::<Vec<_>>().join(" "))
    };
    let paving = Solver::new(model).precision(GRAIN / scale).threads(1).solve()?;
    let solutions: String =
        paving.pieces().iter().map(|piece| polygon(&rectangle(piece.bounds()))).collect();
    Ok(format!(
        "<text x=\"{}\" y=\"{TITLE}\" text-anchor=\"middle\">{name}</text>\n\
         <path d=\"{solutions}\" fill=\"#aaa\" stroke=\"#aaa\" stroke-width=\"0.6\"/>\n\
         <path d=\"{}\" fill=\"none\" stroke=\"#d55e00\" stroke-width=\"1.5\"/>\n\
         <path d=\"{}\" fill=\"none\" stroke=\"#0072b2\" stroke-width=\"1.5\" stroke-dasharray=\"5 4\"/>\n",
        left + PANEL / 2.0,
        polygon(&corners(octagon)),
        polygon(&rectangle(hull)),
    ))
}

fn rectangle(bounds: &[Interval]) -> [[f64; 2]; 4] {
    let (x, y) = (bounds[0], bounds[1]);
    [[x.lo(), y.lo()], [x.hi(), y.lo()], [x.hi(), y.hi()], [x.lo(), y.hi()]]
}

/// A closed octagon touches all eight of its sides, so its corners are where neighbours cross.
fn corners(octagon: &Octagon) -> Vec<[f64; 2]> {
    let (x, y) = (octagon.bounds()[0], octagon.bounds()[1]);
    let around = octagon.diagonals().flat_map(|diagonal| {
        let (sum, difference) = (diagonal.sum(), diagonal.difference());
        [
            [x.hi(), sum.hi() - x.hi()],
            [sum.hi() - y.hi(), y.hi()],
            [difference.lo() + y.hi(), y.hi()],
            [x.lo(), x.lo() - difference.lo()],
            [x.lo(), sum.lo() - x.lo()],
            [sum.lo() - y.lo(), y.lo()],
            [difference.hi() + y.lo(), y.lo()],
            [x.hi(), x.hi() - difference.hi()],
        ]
    });
    around.collect()
}
