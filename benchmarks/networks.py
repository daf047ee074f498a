"""The usual models for nodes with features. It runs in the peers' environment: `networks.py IN.pickle OUT.pickle`.

They are our own untuned implementations, with the settings of their papers. A fifth of the known nodes picks each
network's epoch.
"""

import json
import pickle
import sys
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import torch
from scipy import sparse
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.linear_model import LogisticRegression
from sklearn.preprocessing import normalize
from torch.nn import functional

HIDDEN = 64
DROPOUT = 0.5
EPOCHS = 200


def feature_matrix(rows: list[dict[str, str]], texts: list[str]) -> Any:
    """Return TF-IDF of the words or tags, or the embeddings, in rows of length 1."""
    if texts:
        documents = [" ".join(row[name] for name in texts) for row in rows]
        return TfidfVectorizer(min_df=2, stop_words="english", sublinear_tf=True).fit_transform(documents)
    cells = [json.loads(row["features"] or "[]") for row in rows]
    if any(isinstance(item, str) for cell in cells for item in cell):
        return TfidfVectorizer(analyzer=list).fit_transform(cells)
    return normalize(np.array(cells) - np.mean(cells, axis=0))


def normalised(adjacency: Any) -> Any:
    scale = sparse.diags(1 / np.sqrt(np.maximum(np.ravel(adjacency.sum(axis=1)), 1)))
    return scale @ adjacency @ scale


class _SparseProduct(torch.autograd.Function):
    """SciPy's sparse products are several times quicker on a CPU than PyTorch's, whose gradient sorts anew."""

    @staticmethod
    def forward(context: Any, matrix: Any, dense: torch.Tensor) -> torch.Tensor:
        context.matrix = matrix
        return torch.from_numpy(matrix @ dense.detach().numpy())

    @staticmethod
    def backward(context: Any, gradient: torch.Tensor) -> tuple[None, torch.Tensor]:
        return None, torch.from_numpy(context.matrix.T @ gradient.numpy())


def _dropout_mask(shape: tuple[int, ...]) -> Any:
    return (torch.rand(shape) >= DROPOUT) / (1 - DROPOUT)


class Network(torch.nn.Module):
    """GCN (Kipf and Welling, 2017), or APPNP (Gasteiger and others, 2019)."""

    def __init__(self, name: str, features: Any, adjacency: Any, classes: int) -> None:
        super().__init__()
        self.is_gcn = name == "GCN"
        self.features = features.astype(np.float32)
        self.links = normalised(adjacency + sparse.eye(adjacency.shape[0])).astype(np.float32).tocsr()
        self.first = torch.nn.Parameter(torch.nn.init.xavier_uniform_(torch.empty(features.shape[1], HIDDEN)))
        self.bias = torch.nn.Parameter(torch.zeros(HIDDEN))
        self.second = torch.nn.Linear(HIDDEN, classes)

    def forward(self) -> torch.Tensor:
        hidden = self._first_layer()
        hidden = torch.relu((_SparseProduct.apply(self.links, hidden) if self.is_gcn else hidden) + self.bias)
        own = self.second(hidden * _dropout_mask(hidden.shape) if self.training else hidden)
        if self.is_gcn:
            return _SparseProduct.apply(self.links, own)
        scores = own
        for _ in range(10):
            scores = 0.9 * _SparseProduct.apply(self.links, scores) + 0.1 * own
        return scores

    def _first_layer(self) -> torch.Tensor:
        if not sparse.issparse(self.features):
            dense = torch.from_numpy(self.features)
            return (dense * _dropout_mask(dense.shape) if self.training else dense) @ self.first
        features = self.features.copy()
        if self.training:
            features.data *= _dropout_mask(features.data.shape).numpy()
        return _SparseProduct.apply(features, self.first)


def train(network: Network, known: Any) -> Any:
    nodes = np.random.default_rng(0).permutation(np.flatnonzero(known >= 0))
    validation, training = np.split(nodes, [len(nodes) // 5])
    targets = torch.from_numpy(known)
    optimiser = torch.optim.Adam(network.parameters(), lr=0.01, weight_decay=5e-4)
    best = None
    for epoch in range(1, EPOCHS + 1):
        optimiser.zero_grad()
        functional.cross_entropy(network.train()()[training], targets[training]).backward()
        optimiser.step()
        if epoch % 5 == 0:
            with torch.no_grad():
                scores = network.eval()()
            codes = scores.argmax(dim=1).numpy()
            loss = functional.cross_entropy(scores[validation], targets[validation]).item()
            quality = (codes == known)[validation].mean(), -loss
            if best is None or quality > best[0]:
                best = quality, codes
    return best[1]


def correct_and_smooth(chances: Any, adjacency: Any, known: Any) -> Any:
    """Huang and others (2021), with their automatic scale."""
    links = normalised(adjacency)
    is_known = (known >= 0)[:, None]
    truth = np.eye(chances.shape[1])[known] * is_known

    def spread(start: Any) -> Any:
        scores = start
        for _ in range(50):
            scores = 0.8 * (links @ scores) + 0.2 * start
        return scores

    errors = (truth - chances) * is_known
    spread_errors = spread(errors)
    scale = np.abs(errors).sum() / is_known.sum() / np.maximum(np.abs(spread_errors).sum(axis=1, keepdims=True), 1e-12)
    corrected = chances + np.where(scale > 1_000, 1, scale) * spread_errors
    return spread(np.where(is_known, truth, corrected)).argmax(axis=1)


def predictions(features: Any, adjacency: Any, known: Any) -> dict[str, Any]:
    classes = known.max() + 1
    model = LogisticRegression(C=10, max_iter=300).fit(features[known >= 0], known[known >= 0])
    chances = np.zeros((len(known), classes))
    chances[:, model.classes_] = model.predict_proba(features)
    torch.manual_seed(0)
    return {
        "logistic regression": chances.argmax(axis=1),
        "Correct and Smooth": correct_and_smooth(chances, adjacency, known),
        **{name: train(Network(name, features, adjacency, classes), known) for name in ("GCN", "APPNP")},
    }


def main(source: Path, target: Path) -> None:
    """Both files hold only built-in types, because the two environments have different versions of NumPy."""
    warnings.simplefilter("ignore")
    torch.set_num_threads(1)
    rows, texts, ends, splits = pickle.loads(source.read_bytes())
    features = feature_matrix(rows, texts)
    adjacency = sparse.csr_matrix((np.ones(len(ends[0])), ends), shape=(len(rows), len(rows)))
    found = [predictions(features, adjacency, np.array(known)) for known in splits]
    target.write_bytes(pickle.dumps([{name: codes.tolist() for name, codes in each.items()} for each in found]))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
