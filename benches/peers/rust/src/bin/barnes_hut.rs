use peers::uniform;
use rayon::prelude::*;

#[derive(Clone, Copy, Default)]
struct Body {
    x: f32,
    y: f32,
    mass: f32,
}

enum Quad {
    Vacant,
    Single(Body),
    Cell(Body, f32, Box<[Quad; 4]>),
}

fn centre_of_mass(bodies: &[Body]) -> Body {
    let Body { x, y, mass } = bodies.iter().fold(Body::default(), |sum, body| Body {
        x: sum.x + body.x * body.mass,
        y: sum.y + body.y * body.mass,
        mass: sum.mass + body.mass,
    });
    Body {
        x: x / mass,
        y: y / mass,
        mass,
    }
}

fn build(x: f32, y: f32, width: f32, bodies: &[Body]) -> Quad {
    if bodies.is_empty() {
        return Quad::Vacant;
    }
    if bodies.len() == 1 || width < 1e-6 {
        return Quad::Single(centre_of_mass(bodies));
    }
    let half = width * 0.5;
    let parts =
        [(false, false), (true, false), (false, true), (true, true)].map(|(east, north)| {
            let is_within = |body: &Body| (body.x >= x + half, body.y >= y + half) == (east, north);
            let within: Vec<_> = bodies.iter().copied().filter(is_within).collect();
            build(
                if east { x + half } else { x },
                if north { y + half } else { y },
                half,
                &within,
            )
        });
    Quad::Cell(centre_of_mass(bodies), width * width, Box::new(parts))
}

fn separation(body: Body, other: Body) -> f32 {
    let (dx, dy) = (other.x - body.x, other.y - body.y);
    dx * dx + dy * dy + 1e-6
}

fn pull(body: Body, other: Body) -> (f32, f32) {
    let squared = separation(body, other);
    let scale = other.mass / (squared * squared.sqrt());
    ((other.x - body.x) * scale, (other.y - body.y) * scale)
}

fn plus((x, y): (f32, f32), (u, v): (f32, f32)) -> (f32, f32) {
    (x + u, y + v)
}

fn acceleration(body: Body, tree: &Quad) -> (f32, f32) {
    match tree {
        Quad::Vacant => (0.0, 0.0),
        Quad::Single(other) => pull(body, *other),
        Quad::Cell(centre, area, _) if *area < separation(body, *centre) => pull(body, *centre),
        Quad::Cell(_, _, parts) => {
            let part = |n: usize| acceleration(body, &parts[n]);
            plus(plus(part(0), part(1)), plus(part(2), part(3)))
        }
    }
}

fn main() {
    peers::run(|_, size| {
        let body = |i| Body {
            x: uniform(size + 2 * i),
            y: uniform(size + 2 * i + 1),
            mass: 1.0,
        };
        let bodies: Vec<_> = (0..size).map(body).collect();
        let tree = peers::keep(build(0.0, 0.0, 1.0, &bodies));
        let each = bodies.par_iter().with_min_len(4096);
        let found: &Vec<_> = peers::timed(|| each.map(|&body| acceleration(body, tree)).collect());
        found.iter().map(|&(x, y)| x as i64 + y as i64).sum()
    });
}
