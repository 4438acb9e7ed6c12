fn main() {
    peers::run(|_, size| {
        let mut items: Vec<f32> = (0..size).map(|i| peers::uniform(size + i)).collect();
        peers::timed(|| peers::sort::sort_on(&mut items, |x: &f32| *x));
        assert!(items.is_sorted());
        items.iter().map(|x| (x * 16777216.0) as i64).sum()
    });
}
