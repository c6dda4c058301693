import numpy as np
from sklearn import datasets, decomposition, ensemble, linear_model, metrics, preprocessing, utils
from sklearn.cluster import AgglomerativeClustering
from sklearn.utils import fixes, extmath, metaestimators
x = np.array([[0.0, 1.0], [1.0, 0.0], [2.0, 3.0], [3.0, 1.0]])
y = np.array([0, 1, 0, 1])
forest = ensemble.RandomForestClassifier(n_estimators=2)
forest.fit(x, y)
forest.base_estimator_
forest.estimator_
boost = ensemble.GradientBoostingClassifier(n_estimators=2)
boost.fit(x, y)
boost.loss_
boost.n_estimators_
model = linear_model.SGDClassifier()
model.fit(x, y)
model.predict(x)
metrics.DistanceMetric.get_metric("euclidean")
metrics.pairwise.manhattan_distances(x, sum_over_features=True)
metrics.pairwise.manhattan_distances(x)
metrics.accuracy_score(y, y)
extmath.density(x, extra=1)
extmath.density(x)
metaestimators.if_delegate_has_method("a")  # either
datasets.make_sparse_coded_signal(2, n_components=2, n_features=2, n_nonzero_coefs=1)
datasets.make_sparse_coded_signal(2, n_components=2, n_features=2, n_nonzero_coefs=1, data_transposed=False)
datasets.make_blobs(4)
decomposition.dict_learning_online(x, 2, n_iter=2)
decomposition.PCA(1).fit(x)
pca = decomposition.PCA(1)
pca.fit(x)
pca.n_features_
pca.n_features_in_
preprocessing.OneHotEncoder(sparse=False).fit(x)
preprocessing.OneHotEncoder(sparse_output=False).fit(x)
AgglomerativeClustering(affinity="euclidean").fit(x)
AgglomerativeClustering(metric="euclidean").fit(x)
utils.check_array(x)
fixes.parse_version("1")
