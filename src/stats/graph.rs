//! Depth-first walks that use no recursion, so that no depth of nesting can overflow the stack.

/// Every node reachable from `roots`, each after all that it depends on; or else the nodes of a cycle, in order.
///
/// Nodes are numbered below `count`.
pub(crate) fn dependencies_first<I: Iterator<Item = usize>>(
    count: usize,
    roots: impl IntoIterator<Item = usize>,
    mut depends_on: impl FnMut(usize) -> I,
) -> Result<Vec<usize>, Vec<usize>> {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        New,
        Open,
        Done,
    }
    let (mut states, mut order) = (vec![State::New; count], Vec::new());
    let (mut roots, mut path) = (roots.into_iter(), Vec::<(usize, I)>::new());
    loop {
        let next = match path.last_mut() {
            Some((_, rest)) => rest.next(),
            None => roots.next(),
        };
        match next.map(|node| (node, states[node])) {
            Some((node, State::New)) => {
                states[node] = State::Open;
                path.push((node, depends_on(node)));
            }
            Some((node, State::Open)) => {
                return Err(path.iter().map(|step| step.0).skip_while(|&step| step != node).collect());
            }
            Some((_, State::Done)) => {}
            None => {
                let Some((node, _)) = path.pop() else { return Ok(order) };
                states[node] = State::Done;
                order.push(node);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn orders_a_graph_or_finds_its_cycle() {
        let edges = [vec![1, 2], vec![2], vec![], vec![4], vec![5], vec![4]];
        let walk = |root| dependencies_first(edges.len(), [root], |node| edges[node].iter().copied());
        assert_eq!(walk(0), Ok(vec![2, 1, 0]));
        assert_eq!(walk(3), Err(vec![4, 5]));
    }
}
