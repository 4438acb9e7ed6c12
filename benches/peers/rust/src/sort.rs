//! A parallel merge sort that bottoms out in a quick sort.

const SMALL: usize = 8192;

pub trait Key<T>: Fn(&T) -> f32 + Copy + Send + Sync {}

impl<T, F: Fn(&T) -> f32 + Copy + Send + Sync> Key<T> for F {}

pub fn sort_on<T: Copy + Default + Send + Sync>(items: &mut [T], key: impl Key<T>) {
    if items.len() < SMALL {
        quick_sort(items, key);
    } else {
        sort_in_place(items, &mut vec![T::default(); items.len()], key);
    }
}

fn sort_in_place<T: Copy + Send + Sync>(items: &mut [T], scratch: &mut [T], key: impl Key<T>) {
    if items.len() < SMALL {
        return quick_sort(items, key);
    }
    let half = items.len() / 2;
    let ((a, b), (c, d)) = (items.split_at_mut(half), scratch.split_at_mut(half));
    rayon::join(|| sort_into(a, c, key), || sort_into(b, d, key));
    merge_into(c, d, items, key);
}

fn sort_into<T: Copy + Send + Sync>(items: &mut [T], target: &mut [T], key: impl Key<T>) {
    let half = items.len() / 2;
    let ((a, b), (c, d)) = (items.split_at_mut(half), target.split_at_mut(half));
    rayon::join(|| sort_in_place(a, c, key), || sort_in_place(b, d, key));
    merge_into(a, b, target, key);
}

fn merge_into<T: Copy + Send + Sync>(a: &[T], b: &[T], target: &mut [T], key: impl Key<T>) {
    if target.len() < SMALL {
        return merge(a, b, target, key);
    }
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let (a1, a2) = a.split_at(a.len() / 2);
    let (b1, b2) = b.split_at(b.partition_point(|item| key(item) < key(&a2[0])));
    let (target1, target2) = target.split_at_mut(a1.len() + b1.len());
    rayon::join(
        || merge_into(a1, b1, target1, key),
        || merge_into(a2, b2, target2, key),
    );
}

fn merge<T: Copy>(a: &[T], b: &[T], target: &mut [T], key: impl Key<T>) {
    let (mut i, mut j) = (0, 0);
    while i < a.len() && j < b.len() {
        if key(&b[j]) < key(&a[i]) {
            target[i + j] = b[j];
            j += 1;
        } else {
            target[i + j] = a[i];
            i += 1;
        }
    }
    let rest = if i == a.len() { &b[j..] } else { &a[i..] };
    target[i + j..].copy_from_slice(rest);
}

fn quick_sort<T: Copy>(items: &mut [T], key: impl Key<T>) {
    if items.len() < 16 {
        return insertion_sort(items, key);
    }
    let pivot = key(&items[(items.len() - 1) / 2]);
    let (mut i, mut j) = (0, items.len() - 1);
    loop {
        while key(&items[i]) < pivot {
            i += 1;
        }
        while key(&items[j]) > pivot {
            j -= 1;
        }
        if i >= j {
            break;
        }
        items.swap(i, j);
        (i, j) = (i + 1, j - 1);
    }
    let (a, b) = items.split_at_mut(j + 1);
    quick_sort(a, key);
    quick_sort(b, key);
}

fn insertion_sort<T: Copy>(items: &mut [T], key: impl Key<T>) {
    for start in 1..items.len() {
        let (item, mut i) = (items[start], start);
        while i > 0 && key(&items[i - 1]) > key(&item) {
            items[i] = items[i - 1];
            i -= 1;
        }
        items[i] = item;
    }
}
