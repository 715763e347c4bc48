//! Where does the unit circle meet the sine curve?

use boxwood::Model;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = Model::new();
    let x = model.variable("x", -2.0..=2.0)?;
    let y = model.variable("y", -2.0..=2.0)?;
    model.add((x.sqr() + y.sqr()).eq(1.0));
    model.add(y.eq(x.sin()));

    for root in boxwood::solve(&model)?.solutions() {
        println!("x = {}, y = {}", root[x], root[y]);
    }
    Ok(())
}
